#include "edit/kernels.h"
#include "edit/tables.h"
#include "simd/common.h"

#ifdef SEQLANE_X64
#define SEQLANE_HAS_BMI 1
SEQLANE_BEGIN_TARGET("avx512f,avx512bw,avx512vl,avx512vbmi2,avx2,bmi,bmi2,popcnt")
namespace seqlane::avx512::edit {

#include "simd/bits.h"
#include "simd/edit_pair_x64.h"

constexpr ptrdiff_t kWidth = 64;

// The zero-masked forms below, with every lane kept, stand for plain ones that g++ 12 warns of.
struct Vector {
  __m512i lanes;

  static SEQLANE_INLINE Vector all(int byte) { return {_mm512_set1_epi8(static_cast<char>(byte))}; }
  static SEQLANE_INLINE Vector load(const uint8_t* source) { return {_mm512_loadu_si512(source)}; }
  static SEQLANE_INLINE __m512i repeat(__m128i quarter) {
    return _mm512_maskz_broadcast_i32x4(0xffff, quarter);
  }
  SEQLANE_INLINE void store(uint8_t* target) const { _mm512_storeu_si512(target, lanes); }
  SEQLANE_INLINE Vector operator&(Vector other) const { return {_mm512_and_si512(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator|(Vector other) const { return {_mm512_or_si512(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator^(Vector other) const { return {_mm512_xor_si512(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator+(Vector other) const { return {_mm512_add_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator-(Vector other) const { return {_mm512_sub_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector equal(Vector other) const {
    return {_mm512_movm_epi8(_mm512_cmpeq_epi8_mask(lanes, other.lanes))};
  }
  SEQLANE_INLINE Vector signedBelow(Vector other) const {
    return {_mm512_movm_epi8(_mm512_cmplt_epi8_mask(lanes, other.lanes))};
  }
  SEQLANE_INLINE Vector lesser(Vector other) const { return {_mm512_min_epu8(lanes, other.lanes)}; }
  SEQLANE_INLINE void storePairs(uint16_t* target) const {
    const __m512i weights = _mm512_set1_epi16(static_cast<short>(2 * kPairPlaces << 8 | 2));
    _mm512_storeu_si512(target, _mm512_maddubs_epi16(weights, lanes));
  }
  SEQLANE_INLINE Vector reversed() const {
    const __m512i quarters =
        _mm512_shuffle_epi8(lanes, repeat(_mm_set_epi64x(0x0001020304050607, 0x08090a0b0c0d0e0f)));
    return {_mm512_maskz_shuffle_i64x2(0xff, quarters, quarters, 0x1b)};
  }
  // `values[lane]`, or 0 from 16 up: the sum then has its top bit set, for which a shuffle gives 0.
  SEQLANE_INLINE Vector lookUp(const uint8_t* values) const {
    const __m512i table = repeat(_mm_loadu_si128(reinterpret_cast<const __m128i*>(values)));
    return {_mm512_shuffle_epi8(table, _mm512_adds_epu8(lanes, all(0x70).lanes))};
  }
  template <const LetterTable& kTable>
  SEQLANE_INLINE Vector byLetter() const {
    const Vector lower = *this | all(0x20);
    return (lower ^ all(0x60)).lookUp(kTable.values) | (lower ^ all(0x70)).lookUp(kTable.values + 16);
  }
  SEQLANE_INLINE Mask mask() const { return _mm512_movepi8_mask(lanes); }
  SEQLANE_INLINE bool any() const { return mask() != 0; }
  SEQLANE_INLINE ptrdiff_t sum() const {
    // Each eighth's sum fits 16 bits, and so do all of them together.
    const __m128i eighths = _mm512_maskz_cvtepi64_epi16(0xff, _mm512_sad_epu8(lanes, _mm512_setzero_si512()));
    const auto fours = static_cast<uint64_t>(
        _mm_cvtsi128_si64(_mm_add_epi16(eighths, _mm_unpackhi_epi64(eighths, eighths))));
    return static_cast<ptrdiff_t>(fours * 0x0001000100010001 >> 48);
  }
};

#include "edit/all.h"

}  // namespace seqlane::avx512::edit
SEQLANE_END_TARGET
#endif
