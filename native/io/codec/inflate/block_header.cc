#include "block_header.h"

namespace seqlane::codec::inflate {
namespace {

// The lengths of a block's code words are themselves in a code, of 19 symbols.
constexpr unsigned kMetaBits = 7;
constexpr uint16_t kMetaSymbols = 19;
constexpr uint16_t kRepeatLast = 16;
constexpr uint8_t kMetaOrder[kMetaSymbols] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                              11, 4,  12, 3, 13, 2, 14, 1, 15};
constexpr struct { uint8_t least, extraBits; } kRepeats[] = {{3, 2}, {3, 3}, {11, 7}};

using MetaTable = Symbol[1 << kMetaBits];

Progress readMetaCode(Bits& input, size_t stated, MetaTable& table) {
  if (input.left() < 3 * stated) return Progress::kStarved;
  uint8_t bitCounts[kMetaSymbols] = {};
  const uint64_t fields = input.peek();
  input.position += 3 * stated;
  for (size_t index = 0; index < stated; index++) bitCounts[kMetaOrder[index]] = fields >> 3 * index & 7;
  Symbol symbols[kMetaSymbols];
  size_t count = 0;
  for (uint16_t value = 0; value < kMetaSymbols; value++) {
    symbols[count] = {value, bitCounts[value]};
    count += bitCounts[value] > 0;
  }
  Code code;
  if (!code.assign(symbols, count) || (count > 0 && !code.isComplete())) return Progress::kInvalid;
  // With no words at all zlib reads a zero for each bit, and only then misses the end symbol.
  table[0] = {0, 1};
  code.fill(table, kMetaBits, [&](uint32_t symbol, uint32_t word, unsigned bits) {
    table[word] = {static_cast<uint16_t>(symbol), static_cast<uint16_t>(bits)};
  });
  return Progress::kGoOn;
}

// Lists those of `total` symbols that have a word, and moves `end` past them.
Progress readSymbols(Bits& input, const MetaTable& table, uint32_t total, Symbol*& end) {
  uint16_t bitCount = 0;
  for (uint16_t value = 0; value < total;) {
    const uint64_t bits = input.peek();
    const Symbol meta = table[lowBits(bits, kMetaBits)];
    if (meta.value < kRepeatLast) {
      if (input.left() < meta.bitCount) return Progress::kStarved;
      input.position += meta.bitCount;
      bitCount = meta.value;
      *end = {value++, bitCount};
      end += bitCount > 0;
      continue;
    }
    const auto [least, extraBits] = kRepeats[meta.value - kRepeatLast];
    if (input.left() < size_t{meta.bitCount} + extraBits) return Progress::kStarved;
    input.position += meta.bitCount + extraBits;
    const uint32_t after = value + least + lowBits(bits >> meta.bitCount, extraBits);
    if (after > total || (meta.value == kRepeatLast && value == 0)) return Progress::kInvalid;
    if (meta.value != kRepeatLast) bitCount = 0;
    while (bitCount > 0 && value < after) *end++ = {value++, bitCount};
    value = static_cast<uint16_t>(after);
  }
  return Progress::kGoOn;
}

Progress readCodes(Bits& input, Codes& codes) {
  if (input.left() < 14) return Progress::kStarved;
  const uint32_t lengthCount = 257 + input.take(5);
  const uint32_t distanceCount = 1 + input.take(5);
  const uint32_t metaCount = 4 + input.take(4);
  if (lengthCount > kLengthSymbols || distanceCount > kDistanceSymbols) return Progress::kInvalid;

  MetaTable table;
  Symbol symbols[kLengthSymbols + kDistanceSymbols];
  Symbol* end = symbols;
  Progress progress = readMetaCode(input, metaCount, table);
  if (progress == Progress::kGoOn) progress = readSymbols(input, table, lengthCount + distanceCount, end);
  if (progress != Progress::kGoOn) return progress;

  Symbol* distances = end;
  for (; distances > symbols && distances[-1].value >= lengthCount; distances--) {
    distances[-1].value = static_cast<uint16_t>(distances[-1].value - lengthCount);
  }
  const Symbol* last = distances;
  while (last > symbols && last[-1].value > kEndSymbol) last--;
  const bool isValid = last > symbols && last[-1].value == kEndSymbol &&
                       codes.lengths.assign(symbols, static_cast<size_t>(distances - symbols)) &&
                       codes.distances.assign(distances, static_cast<size_t>(end - distances));
  return isValid ? Progress::kGoOn : Progress::kInvalid;
}

Progress readStoredSize(Bits& input, size_t& size) {
  input.skipToByte();
  if (input.left() < 32) return Progress::kStarved;
  size = input.take(16);
  return (size ^ input.take(16)) == 0xffff ? Progress::kGoOn : Progress::kInvalid;
}

}  // namespace

Progress readBlockHeader(Bits& input, BlockHeader& header, Codes& codes) {
  if (input.left() < 3) return Progress::kStarved;
  Bits rest = input;
  header.isFinal = rest.take(1) != 0;
  const uint32_t type = rest.take(2);
  if (type == 3) return Progress::kInvalid;
  header.type = static_cast<BlockType>(type);
  Progress progress = Progress::kGoOn;
  if (header.type == BlockType::kStored) progress = readStoredSize(rest, header.storedSize);
  if (header.type == BlockType::kDynamic) progress = readCodes(rest, codes);
  if (progress == Progress::kGoOn) input = rest;
  return progress;
}

// Each fixed code has two words whose symbols mean nothing.
void assignFixedCodes(Codes& codes) {
  Symbol symbols[Code::kMaxSymbols];
  for (uint16_t value = 0; value < Code::kMaxSymbols; value++) {
    symbols[value] = {value, static_cast<uint16_t>(value < 144 ? 8 : value < 256 ? 9 : value < 280 ? 7 : 8)};
  }
  codes.lengths.assign(symbols, kLengthSymbols + 2);
  for (Symbol& symbol : symbols) symbol.bitCount = 5;
  codes.distances.assign(symbols, kDistanceSymbols + 2);
}

}  // namespace seqlane::codec::inflate
