// The layer for any CPU, and the reference for what each operation of a layer means.
#include "simd/common.h"

namespace seqlane::scalar {

#include "simd/bits.h"
#include "simd/digits_swar.h"

struct Block {
  uint64_t words[8];

  static constexpr uint64_t all(int byte) { return 0x0101010101010101 * static_cast<uint64_t>(byte); }
  static SEQLANE_INLINE Block load(const uint8_t* source) {
    Block block;
    std::memcpy(block.words, source, sizeof block.words);
    return block;
  }
  // Every byte is 127, so `least` gives the other block.
  static SEQLANE_INLINE Block highest() {
    Block block;
    for (uint64_t& word : block.words) word = all(127);
    return block;
  }
  SEQLANE_INLINE void store(uint8_t* target) const { std::memcpy(target, words, sizeof words); }
  // Sets bit 5 of every byte, which makes letters lower case.
  SEQLANE_INLINE Block lowerCase() const {
    Block lower = *this;
    for (uint64_t& word : lower.words) word |= all(0x20);
    return lower;
  }
  // Adds an ASCII `byte` to every byte, wrapping around.
  SEQLANE_INLINE Block plus(uint8_t byte) const {
    Block sum = *this;
    for (uint64_t& word : sum.words) word = ((word & all(0x7f)) + all(byte)) ^ (word & all(0x80));
    return sum;
  }
  // The lesser of each two bytes, taken as signed. Of a byte that is negative, only the sign counts.
  SEQLANE_INLINE Block least(const Block& other) const {
    Block lesser;
    for (int index = 0; index < 8; index++) {
      const uint64_t one = words[index], two = other.words[index];
      const uint64_t tops = ((one | all(0x80)) - (two & all(0x7f))) & all(0x80);
      lesser.words[index] = (one ^ ((one ^ two) & (tops - (tops >> 7)))) | (two & all(0x80));
    }
    return lesser;
  }
  // Whether `signedBelow` has any bit. Most layers can tell without making the mask.
  SEQLANE_INLINE bool anySignedBelow(uint8_t byte) const {
    uint64_t tops = 0;
    for (const uint64_t word : words) tops |= word | (word - all(byte));
    return (tops & all(0x80)) != 0;
  }
  // Which bytes lie from `low` to `high`, both ASCII.
  SEQLANE_INLINE Mask within(uint8_t low, uint8_t high) const {
    Mask mask = 0;
    for (int index = 0; index < 8; index++) {
      // Sums of seven-bit values carry into their own top bit, never into the next byte.
      const uint64_t seven = words[index] & all(0x7f);
      const uint64_t tops = (seven + all(128 - low)) & ~(seven + all(127 - high)) & ~words[index] & all(0x80);
      mask |= ((tops * 0x0002040810204081) >> 56) << (8 * index);
    }
    return mask;
  }
  // Which bytes are below `byte` or are not ASCII.
  SEQLANE_INLINE Mask signedBelow(uint8_t byte) const { return ~within(byte, 0x7f); }
  // Which bytes are `byte`, of any value.
  SEQLANE_INLINE Mask equal(uint8_t byte) const {
    Block difference = *this;
    for (uint64_t& word : difference.words) word ^= all(byte);
    return difference.within(0, 0);
  }
};

// The number in the last `width` (9 to 16) of the 16 bytes at `window`. False if one of them is no digit.
SEQLANE_INLINE bool parseSixteenDigits(const uint8_t* window, int width, uint64_t& value) {
  uint64_t high = 0;
  if (!parseEightDigits(window, width - 8, high) || !parseEightDigits(window + 8, 8, value)) return false;
  value += high * 100000000;
  return true;
}

#include "simd/without_compress.h"

#include "scan/all.h"

}  // namespace seqlane::scalar
