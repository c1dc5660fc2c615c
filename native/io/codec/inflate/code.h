// A canonical Huffman code: which symbol each string of bits stands for.
#pragma once

#include <array>

#include "bits.h"

namespace seqlane::codec::inflate {

// A symbol, and the length of its code word.
struct Symbol {
  uint16_t value;
  uint16_t bitCount;
};

class Code {
 public:
  static constexpr unsigned kMaxBits = 15;
  static constexpr size_t kMaxSymbols = 288;
  static constexpr uint16_t kNoSymbol = 0xffff;

  // Takes the symbols in use, by rising value. Returns whether zlib takes such a code for a block's data: it
  // must use up all strings of bits, unless it has no word, or a single word of one bit.
  bool assign(const Symbol* symbols, size_t count) {
    uint16_t next[kMaxBits + 1] = {};
    for (size_t index = 0; index < count; index++) next[symbols[index].bitCount]++;
    starts_[1] = 0;
    limits_[0] = 0;
    for (unsigned bits = 1; bits <= kMaxBits; bits++) {
      const uint32_t limit = limits_[bits - 1] + (uint32_t{next[bits]} << (kMaxBits - bits));
      if (limit > 1 << kMaxBits) return false;
      limits_[bits] = static_cast<uint16_t>(limit);
      starts_[bits + 1] = static_cast<uint16_t>(starts_[bits] + next[bits]);
      next[bits] = starts_[bits];
    }
    if (!isComplete() && count > 0 && (count > 1 || symbols[0].bitCount > 1)) return false;
    for (size_t index = 0; index < count; index++) {
      sorted_[next[symbols[index].bitCount]++] = symbols[index].value;
    }
    return true;
  }

  bool isComplete() const { return limits_[kMaxBits] == 1 << kMaxBits; }

  // The symbol that `bits` start with.
  Symbol find(uint64_t bits) const {
    const uint32_t word = reversed(lowBits(bits, kMaxBits));
    // Counting has no branch to guess wrong, as a search would.
    uint16_t count = 0;
    for (const uint16_t limit : limits_) count += static_cast<uint16_t>(word) >= limit;
    if (count > kMaxBits) return {kNoSymbol, 1};
    return {sorted_[starts_[count] + ((word - limits_[count - 1]) >> (kMaxBits - count))], count};
  }

  // Calls `visit(symbol, word)` for each word of so many bits. The word's first bit is its lowest.
  template <typename Visit>
  void forEachWord(unsigned bits, Visit visit) const {
    uint32_t word = limits_[bits - 1];
    for (size_t index = starts_[bits], end = starts_[bits + 1]; index < end; index++) {
      visit(sorted_[index], reversed(word));
      word += 1u << (kMaxBits - bits);
    }
  }

  // Fills a table that is indexed by the next `tableBits` bits. `put(symbol, word, bits)` writes the entries
  // of `bits` bits; each doubling of the table then repeats them. What no word reaches is left as `table[0]`
  // was.
  template <typename Entry, typename Put>
  void fill(Entry* table, unsigned tableBits, Put put) const {
    for (unsigned bits = 1; bits <= tableBits; bits++) {
      const size_t half = size_t{1} << (bits - 1);
      std::memcpy(table + half, table, half * sizeof(Entry));
      forEachWord(bits, [&](uint32_t symbol, uint32_t word) { put(symbol, word, bits); });
    }
  }

 private:
  static constexpr std::array<uint8_t, 256> kReversedBytes = [] {
    std::array<uint8_t, 256> bytes{};
    for (size_t at = 1; at < 256; at++) bytes[at] = static_cast<uint8_t>(bytes[at / 2] / 2 | at % 2 << 7);
    return bytes;
  }();

  static uint32_t reversed(uint32_t word) {
    return uint32_t{kReversedBytes[word & 0xff]} << 7 | uint32_t{kReversedBytes[word >> 8]} >> 1;
  }

  // Read first bit highest and padded to kMaxBits, the words of n bits run from limits_[n - 1] to limits_[n].
  // Their symbols are in sorted_, from starts_[n] on.
  uint16_t limits_[kMaxBits + 1];
  uint16_t starts_[kMaxBits + 2];
  uint16_t sorted_[kMaxSymbols];
};

}  // namespace seqlane::codec::inflate
