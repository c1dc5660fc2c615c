#include "tables.h"

namespace seqlane::codec::inflate {
namespace {

// The values that a symbol stands for; its extra bits choose one.
struct Range {
  uint16_t least;
  uint16_t extraBits;
};

// Each range starts where the last ended. After two groups without extra bits, each group has one more.
template <size_t kCount>
constexpr std::array<Range, kCount> makeRanges(uint16_t least, size_t groupSize) {
  std::array<Range, kCount> ranges{};
  for (size_t index = 0; index < kCount; index++) {
    ranges[index] = {least, static_cast<uint16_t>(std::max<size_t>(index / groupSize, 1) - 1)};
    least = static_cast<uint16_t>(least + (1 << ranges[index].extraBits));
  }
  return ranges;
}

constexpr auto kDistances = makeRanges<kDistanceSymbols>(1, 2);
constexpr auto kLengths = [] {
  auto ranges = makeRanges<kLengthSymbols - kEndSymbol - 1>(3, 4);
  ranges.back() = {kMaxLength, 0};
  return ranges;
}();

// A rare first entry passes for a literal, so that the second is never rare too. If its word fits the table,
// it keeps the symbol, less kEndSymbol, in place of a length.
constexpr Token kRareFirst = Tables::kRare | kLiteralFlag;

constexpr bool isLength(uint32_t symbol) { return symbol > kEndSymbol && symbol < kLengthSymbols; }
constexpr Range rangeOfLength(uint32_t symbol) { return kLengths[symbol - kEndSymbol - 1]; }

// Each symbol's first entry, but for the bit count. Lengths with extra bits are rare until they are spelled
// out.
constexpr auto kFirstEntries = [] {
  std::array<Token, Code::kMaxSymbols> entries{};
  for (uint32_t symbol = 0; symbol < entries.size(); symbol++) {
    if (symbol < kEndSymbol) {
      entries[symbol] = literalToken(symbol);
    } else if (isLength(symbol) && rangeOfLength(symbol).extraBits == 0) {
      entries[symbol] = lengthToken(rangeOfLength(symbol).least);
    } else {
      entries[symbol] = kRareFirst | (symbol - kEndSymbol) << kLengthShift;
    }
  }
  return entries;
}();

void buildFirst(const Code& code, Token* table) {
  // Lengths with extra bits, which wait until the table has doubled to their size.
  struct Waiting {
    uint32_t word;
    unsigned wordBits;
    Range range;
  } waiting[kLengths.size()];
  size_t waitingCount = 0;
  table[0] = kRareFirst;
  code.fill(table, Tables::kFirstBits, [&](uint32_t symbol, uint32_t word, unsigned bits) {
    table[word] = kFirstEntries[symbol] | bits;
    if (table[word] & Tables::kRare && isLength(symbol))
      waiting[waitingCount++] = {word, bits, rangeOfLength(symbol)};
  });
  for (size_t index = 0; index < waitingCount; index++) {
    const auto [word, wordBits, range] = waiting[index];
    const unsigned bits = wordBits + range.extraBits;
    if (bits > Tables::kFirstBits) continue;
    for (uint32_t rest = 0; rest < 1u << (Tables::kFirstBits - wordBits); rest++) {
      table[word | rest << wordBits] = lengthToken(range.least + lowBits(rest, range.extraBits)) | bits;
    }
  }
}

constexpr Token distanceToken(Range range, unsigned wordBits) {
  return Token{range.least} << kValueShift | (wordBits + range.extraBits);
}

void buildDistances(const Code& code, Tables::Second* table) {
  constexpr Tables::Second kRareSecond{Tables::kRare, 0};
  table[0] = kRareSecond;
  code.fill(table, Tables::kSecondBits, [&](uint32_t symbol, uint32_t word, unsigned bits) {
    const uint32_t factor = 1u << (kValueShift - bits);
    table[word] = symbol < kDistanceSymbols
                      ? Tables::Second{distanceToken(kDistances[symbol], bits) - word * factor, factor}
                      : kRareSecond;
  });
}

// Where no literal follows, the entry adds nothing. A byte from 128 up would look rare, so it gets its own
// token.
void buildSecondLiterals(const Token* first, Tables::Second* table) {
  constexpr Token kTested = Tables::kRare | 0x80 << kValueShift | kLiteralFlag;
  for (size_t index = 0; index < 1 << Tables::kSecondBits; index++) {
    const Token entry = first[index];
    const bool fits = ((entry & kTested) == kLiteralFlag) & (bitCountOf(entry) <= Tables::kSecondBits);
    const Token token = valueOf(entry) << (kValueShift + 8) | 1 << kLengthShift | bitCountOf(entry);
    table[index] = {token & (0 - Token{fits}), 0};
  }
}

}  // namespace

const Tables& Tables::fixed() {
  static const Tables tables = [] {
    Tables made{};
    assignFixedCodes(made.codes);
    made.build();
    return made;
  }();
  return tables;
}

void Tables::build() {
  buildFirst(codes.lengths, first);
  buildDistances(codes.distances, second);
  buildSecondLiterals(first, second + (1 << kSecondBits));
}

Token Tables::decodeOne(uint64_t bits) const {
  Token token = first[lowBits(bits, kFirstBits)];
  if (token & kRare) {
    Symbol symbol{static_cast<uint16_t>(kEndSymbol + statedLengthOf(token)),
                  static_cast<uint16_t>(bitCountOf(token))};
    if (symbol.bitCount == 0) symbol = codes.lengths.find(bits);
    if (symbol.value < kEndSymbol) return literalToken(symbol.value) | symbol.bitCount;
    if (!isLength(symbol.value))
      return (symbol.value == kEndSymbol ? kEndOfBlock : kInvalidCode) | symbol.bitCount;
    const Range range = rangeOfLength(symbol.value);
    token = lengthToken(range.least + lowBits(bits >> symbol.bitCount, range.extraBits)) |
            (symbol.bitCount + range.extraBits);
  }
  if (token & kLiteralFlag) return token;

  bits >>= bitCountOf(token);
  const Second distance = second[secondIndex(token, bits)];
  if (distance.factor != 0)
    return token + distance.addend + lowBits(bits, bitCountOf(distance.addend)) * distance.factor;
  const Symbol symbol = codes.distances.find(bits);
  if (symbol.value >= kDistanceSymbols) return kInvalidCode | (bitCountOf(token) + symbol.bitCount);
  const Range range = kDistances[symbol.value];
  return token + distanceToken(range, symbol.bitCount) +
         (lowBits(bits >> symbol.bitCount, range.extraBits) << kValueShift);
}

}  // namespace seqlane::codec::inflate
