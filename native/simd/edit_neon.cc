#include "edit/kernels.h"
#include "edit/tables.h"
#include "simd/common.h"

#ifdef SEQLANE_ARM64
namespace seqlane::neon::edit {

#include "simd/bits.h"

constexpr ptrdiff_t kWidth = 16;

struct Vector {
  uint8x16_t lanes;

  static SEQLANE_INLINE Vector all(int byte) { return {vdupq_n_u8(static_cast<uint8_t>(byte))}; }
  static SEQLANE_INLINE Vector load(const uint8_t* source) { return {vld1q_u8(source)}; }
  SEQLANE_INLINE void store(uint8_t* target) const { vst1q_u8(target, lanes); }
  SEQLANE_INLINE Vector operator&(Vector other) const { return {vandq_u8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator|(Vector other) const { return {vorrq_u8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator^(Vector other) const { return {veorq_u8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator+(Vector other) const { return {vaddq_u8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator-(Vector other) const { return {vsubq_u8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector equal(Vector other) const { return {vceqq_u8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector signedBelow(Vector other) const {
    return {vcltq_s8(vreinterpretq_s8_u8(lanes), vreinterpretq_s8_u8(other.lanes))};
  }
  SEQLANE_INLINE Vector lesser(Vector other) const { return {vminq_u8(lanes, other.lanes)}; }
  SEQLANE_INLINE void storePairs(uint16_t* target) const {
    // As 16 bits, two lanes are the first plus 256 times the second.
    const uint16x8_t both = vreinterpretq_u16_u8(lanes);
    vst1q_u16(target, vshlq_n_u16(vmlsq_n_u16(both, vshrq_n_u16(both, 8), 256 - kPairPlaces), 1));
  }
  SEQLANE_INLINE Vector reversed() const {
    const uint8x16_t halves = vrev64q_u8(lanes);
    return {vextq_u8(halves, halves, 8)};
  }
  // A look-up gives 0 for an index past its table.
  template <const LetterTable& kTable>
  SEQLANE_INLINE Vector byLetter() const {
    const uint8x16x2_t table = {{vld1q_u8(kTable.values), vld1q_u8(kTable.values + 16)}};
    return {vqtbl2q_u8(table, ((*this | all(0x20)) ^ all(0x60)).lanes)};
  }
  // NEON has no byte mask: each lane keeps its own bit, and each half is summed.
  SEQLANE_INLINE Mask mask() const {
    const uint8x16_t bits = vandq_u8(lanes, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
    return Mask{vaddv_u8(vget_low_u8(bits))} | Mask{vaddv_u8(vget_high_u8(bits))} << 8;
  }
  SEQLANE_INLINE bool any() const { return vmaxvq_u32(vreinterpretq_u32_u8(lanes)) != 0; }
  SEQLANE_INLINE ptrdiff_t sum() const { return vaddlvq_u8(lanes); }
};

struct Pair {
  float64x2_t parts;

  static SEQLANE_INLINE Pair zero() { return {vdupq_n_f64(0)}; }
  static SEQLANE_INLINE Pair load(const double* source) { return {vld1q_f64(source)}; }
  SEQLANE_INLINE void store(double* target) const { vst1q_f64(target, parts); }
  SEQLANE_INLINE Pair operator+(Pair other) const { return {vaddq_f64(parts, other.parts)}; }
};

#include "edit/all.h"

}  // namespace seqlane::neon::edit
#endif
