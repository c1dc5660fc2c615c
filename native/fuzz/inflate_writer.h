// Writes deflate that is valid but that zlib never makes: words of up to 15 bits on common symbols, the
// largest distance, length 258 in both its spellings, and distance codes of one word or none.
#pragma once

#include "inflate_zlib.h"

namespace seqlane::codec {

class OddMemberWriter {
 public:
  explicit OddMemberWriter(std::minstd_rand& random) : random_(random) {}

  Bytes write(size_t symbolCount) {
    stream_ = {0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3};
    bitCount_ = 8 * stream_.size();
    for (size_t left = symbolCount + 1; left > 0;) {
      const size_t count = 1 + random_() % left;
      left -= count;
      writeBlock(count - 1, left == 0);
    }
    bitCount_ = 8 * stream_.size();
    put(static_cast<uint32_t>(crc32(0, content_.data(), static_cast<uInt>(content_.size()))), 32);
    put(static_cast<uint32_t>(content_.size()), 32);
    return stream_;
  }

 private:
  struct Word {
    unsigned symbol, bitCount, bits;
  };
  using Words = std::vector<Word>;

  unsigned below(size_t bound) { return static_cast<unsigned>(random_() % bound); }

  void put(uint32_t value, unsigned count) {
    for (unsigned bit = 0; bit < count; bit++, bitCount_++) {
      if (bitCount_ % 8 == 0) stream_.push_back(0);
      stream_.back() |= static_cast<uint8_t>((value >> bit & 1) << bitCount_ % 8);
    }
  }

  void putWord(Word word) {
    while (word.bitCount > 0) put(word.bits >> --word.bitCount, 1);
  }

  // Puts the extra bits of a length or a distance, and returns what they and its symbol stand for, from 0.
  unsigned putExtra(unsigned symbol, unsigned groupSize) {
    if (symbol < 2 * groupSize) return symbol;
    const unsigned count = symbol / groupSize - 1;
    const unsigned extra = below(4) == 0 ? (1u << count) - 1 : below(1u << count);
    put(extra, count);
    return ((groupSize + symbol % groupSize) << count) + extra;
  }

  // A code for these symbols, grown by splitting words at random, and ordered as deflate wants it.
  Words makeCode(std::vector<unsigned> symbols) {
    std::vector<unsigned> bitCounts{1, 1};
    for (const unsigned steepness = below(3); bitCounts.size() < symbols.size();) {
      const size_t index =
          below(2) < steepness && bitCounts.back() < 15 ? bitCounts.size() - 1 : below(bitCounts.size());
      if (bitCounts[index] < 15) bitCounts.push_back(++bitCounts[index]);
    }
    std::shuffle(symbols.begin(), symbols.end(), random_);
    Words words;
    for (size_t index = 0; index < symbols.size(); index++)
      words.push_back({symbols[index], bitCounts[index], 0});
    std::sort(words.begin(), words.end(), [](Word one, Word other) {
      return std::pair(one.bitCount, one.symbol) < std::pair(other.bitCount, other.symbol);
    });
    for (size_t index = 1; index < words.size(); index++) {
      words[index].bits = (words[index - 1].bits + 1) << (words[index].bitCount - words[index - 1].bitCount);
    }
    return words;
  }

  void addSome(std::vector<unsigned>& symbols, unsigned first, unsigned end) {
    for (unsigned symbol = first, oneIn = 1u << below(5); symbol < end; symbol++) {
      if (below(oneIn) == 0) symbols.push_back(symbol);
    }
  }

  // Each length is written plainly, in a code of sixteen words of four bits.
  void writeHeader(const Words& lengths, const Words& distances, bool isFinal) {
    put(isFinal | 2u << 1 | 29u << 3 | 29u << 8 | 15u << 13, 17);
    for (unsigned index = 0; index < 19; index++) put(index < 3 ? 0 : 4, 3);
    unsigned bitCounts[286 + 30] = {};
    for (const Word& word : lengths) bitCounts[word.symbol] = word.bitCount;
    for (const Word& word : distances) bitCounts[286 + word.symbol] = word.bitCount;
    for (const unsigned bitCount : bitCounts) putWord({0, 4, bitCount});
  }

  void writeBlock(size_t symbolCount, bool isFinal) {
    std::vector<unsigned> symbols;
    // Only distances that the content already reaches.
    unsigned distanceEnd = 0;
    while (distanceEnd < 30 && size_t{2} << distanceEnd / 2 <= content_.size()) distanceEnd += 2;
    addSome(symbols, 0, distanceEnd);
    const Words distances = makeCode(symbols);
    symbols = {256};
    addSome(symbols, 0, 256);
    if (!distances.empty()) addSome(symbols, 257, 286);
    const Words lengths = makeCode(symbols);
    writeHeader(lengths, distances, isFinal);
    for (size_t index = 0; index < symbolCount; index++) {
      const Word word = lengths[below(lengths.size())];
      if (word.symbol == 256) continue;
      putWord(word);
      if (word.symbol < 256) {
        content_.push_back(static_cast<uint8_t>(word.symbol));
        continue;
      }
      const unsigned length = word.symbol == 285 ? 258 : 3 + putExtra(word.symbol - 257, 4);
      const Word distanceWord = distances[below(distances.size())];
      putWord(distanceWord);
      const unsigned distance = 1 + putExtra(distanceWord.symbol, 2);
      for (unsigned at = 0; at < length; at++) content_.push_back(content_[content_.size() - distance]);
    }
    putWord(*std::find_if(lengths.begin(), lengths.end(), [](Word word) { return word.symbol == 256; }));
  }

  std::minstd_rand& random_;
  Bytes content_;
  Bytes stream_;
  size_t bitCount_ = 0;
};

}  // namespace seqlane::codec
