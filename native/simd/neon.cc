#include "simd/common.h"

#ifdef SEQLANE_ARM64
namespace seqlane::neon {

#include "simd/bits.h"
#include "simd/digits_swar.h"

struct Block {
  uint8x16_t parts[4];

  static SEQLANE_INLINE Block load(const uint8_t* source) {
    return {{vld1q_u8(source), vld1q_u8(source + 16), vld1q_u8(source + 32), vld1q_u8(source + 48)}};
  }
  static SEQLANE_INLINE Block highest() {
    const uint8x16_t all = vdupq_n_u8(127);
    return {{all, all, all, all}};
  }
  SEQLANE_INLINE void store(uint8_t* target) const {
    for (int part = 0; part < 4; part++) vst1q_u8(target + 16 * part, parts[part]);
  }
  SEQLANE_INLINE Block lowerCase() const {
    Block lower = *this;
    for (uint8x16_t& part : lower.parts) part = vorrq_u8(part, vdupq_n_u8(0x20));
    return lower;
  }
  SEQLANE_INLINE Block plus(uint8_t byte) const {
    const uint8x16_t all = vdupq_n_u8(byte);
    return {
        {vaddq_u8(parts[0], all), vaddq_u8(parts[1], all), vaddq_u8(parts[2], all), vaddq_u8(parts[3], all)}};
  }
  static SEQLANE_INLINE uint8x16_t lesser(uint8x16_t one, uint8x16_t other) {
    return vreinterpretq_u8_s8(vminq_s8(vreinterpretq_s8_u8(one), vreinterpretq_s8_u8(other)));
  }
  SEQLANE_INLINE Block least(const Block& other) const {
    return {{lesser(parts[0], other.parts[0]), lesser(parts[1], other.parts[1]),
             lesser(parts[2], other.parts[2]), lesser(parts[3], other.parts[3])}};
  }
  SEQLANE_INLINE bool anySignedBelow(uint8_t byte) const {
    const uint8x16_t lowest = lesser(lesser(parts[0], parts[1]), lesser(parts[2], parts[3]));
    return vminvq_s8(vreinterpretq_s8_u8(lowest)) < static_cast<int8_t>(byte);
  }
  // NEON has no byte mask: each byte keeps its own bit, and three rounds of pairwise sums join eight.
  template <typename Test>
  SEQLANE_INLINE Mask where(Test test) const {
    const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    const auto bits = [&](int part) { return vandq_u8(test(parts[part]), weights); };
    const uint8x16_t fours = vpaddq_u8(vpaddq_u8(bits(0), bits(1)), vpaddq_u8(bits(2), bits(3)));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0);
  }
  SEQLANE_INLINE Mask signedBelow(uint8_t byte) const {
    const int8x16_t limit = vdupq_n_s8(static_cast<int8_t>(byte));
    return where([=](uint8x16_t part) { return vcltq_s8(vreinterpretq_s8_u8(part), limit); });
  }
  SEQLANE_INLINE Mask equal(uint8_t byte) const {
    return where([=](uint8x16_t part) { return vceqq_u8(part, vdupq_n_u8(byte)); });
  }
  SEQLANE_INLINE Mask within(uint8_t low, uint8_t high) const {
    const uint8x16_t span = vdupq_n_u8(static_cast<uint8_t>(high - low));
    return where([=](uint8x16_t part) { return vcleq_u8(vsubq_u8(part, vdupq_n_u8(low)), span); });
  }
};

// The number in the last `width` of the 16 bytes at `window`. False if one of them is no digit.
SEQLANE_INLINE bool parseSixteenDigits(const uint8_t* window, int width, uint64_t& value) {
  static constexpr uint8_t kDistances[16] = {16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1};
  const uint8x16_t wanted = vcleq_u8(vld1q_u8(kDistances), vdupq_n_u8(static_cast<uint8_t>(width)));
  const uint8x16_t digits = vandq_u8(vsubq_u8(vld1q_u8(window), vdupq_n_u8('0')), wanted);
  if (vmaxvq_u8(digits) > 9) return false;
  // Each step weights the first of two neighbours, then adds them into a lane twice as wide.
  const uint16x8_t twos = vpaddlq_u8(vmulq_u8(digits, vreinterpretq_u8_u16(vdupq_n_u16(0x010a))));
  const uint32x4_t fours = vpaddlq_u16(vmulq_u16(twos, vreinterpretq_u16_u32(vdupq_n_u32(0x00010064))));
  const uint64x2_t eights = vpaddlq_u32(vmulq_u32(fours, vreinterpretq_u32_u64(vdupq_n_u64(0x100002710))));
  value = vgetq_lane_u64(eights, 0) * 100000000 + vgetq_lane_u64(eights, 1);
  return true;
}

#include "simd/without_compress.h"

#include "scan/all.h"

}  // namespace seqlane::neon
#endif
