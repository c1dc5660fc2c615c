// A dynamic block starts with: the final flag, bit 0; its type, 0 and 1; the counts of length symbols, bits
// 3-7, distance symbols, 8-12, and symbols of the code for their lengths, 13-16; then three bits for each of
// those.
#include "block_search.h"

#include <array>

namespace seqlane::codec::inflate {
namespace {

#include "simd/bits.h"

constexpr unsigned kCountsEnd = 17;
// So many starts are tried at once. All have their counts within one load.
constexpr unsigned kStartsPerWord = 40;

// These give a bit for each start in the word.
uint64_t allHeaders(uint64_t word) {
  const uint64_t fourOnes = word & word >> 1 & word >> 2 & word >> 3;  // A count of 30 or 31 is too large.
  return ~word >> 1 & word >> 2 & ~fourOnes >> 4 & ~fourOnes >> 9;
}

// Not final, with all 30 distance symbols, and with words as short as four bits.
uint64_t usualHeaders(uint64_t word) {
  return ~word & ~word >> 1 & word >> 2 & word >> 8 & ~word >> 9 & word >> 10 & word >> 11 & word >> 12 &
         word >> 16;
}

// For three fields of three bits, how many of the 128 strings of seven bits their words take.
constexpr auto kShares = [] {
  std::array<uint8_t, 512> shares{};
  for (size_t fields = 1; fields < shares.size(); fields++) {
    shares[fields] = static_cast<uint8_t>(shares[fields / 8] + (fields % 8 > 0 ? 128 >> fields % 8 : 0));
  }
  return shares;
}();

bool hasCompleteMetaCode(const uint8_t* bytes, size_t position) {
  const ptrdiff_t count = 4 + static_cast<ptrdiff_t>(loadBits(bytes, position + 13) % 16);
  const uint64_t fields = loadBits(bytes, position + kCountsEnd) & lowBits(3 * count);
  unsigned sum = 0;
  for (unsigned shift = 0; shift < 63; shift += 9) sum += kShares[fields >> shift & 511];
  return sum == 128;
}

template <uint64_t (*kStartsIn)(uint64_t)>
bool find(Bits& input, size_t end) {
  constexpr size_t kBitsRead = kStartsPerWord + kCountsEnd + 64;
  for (size_t base = input.position; base < end && base + kBitsRead <= 8 * input.size;
       base += kStartsPerWord) {
    Mask starts = kStartsIn(loadBits(input.bytes, base)) & lowBits(kStartsPerWord);
    for (; starts != 0; starts = withoutFirstBit(starts)) {
      const size_t position = base + static_cast<size_t>(firstBit(starts));
      if (!hasCompleteMetaCode(input.bytes, position)) continue;
      input.position = position;
      return position < end;
    }
  }
  return false;
}

}  // namespace

bool isUsualHeader(const Bits& input) { return usualHeaders(input.peek()) & 1; }

bool findBlock(Bits& input, size_t end, Search search) {
  return search == Search::kUsualHeaders ? find<usualHeaders>(input, end) : find<allHeaders>(input, end);
}

}  // namespace seqlane::codec::inflate
