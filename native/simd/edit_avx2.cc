#include "edit/kernels.h"
#include "edit/tables.h"
#include "simd/common.h"

#ifdef SEQLANE_X64
#define SEQLANE_HAS_BMI 1
SEQLANE_BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
namespace seqlane::avx2::edit {

#include "simd/bits.h"
#include "simd/edit_pair_x64.h"

constexpr ptrdiff_t kWidth = 32;

struct Vector {
  __m256i lanes;

  static SEQLANE_INLINE Vector all(int byte) { return {_mm256_set1_epi8(static_cast<char>(byte))}; }
  static SEQLANE_INLINE Vector load(const uint8_t* source) {
    return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(source))};
  }
  SEQLANE_INLINE void store(uint8_t* target) const {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(target), lanes);
  }
  SEQLANE_INLINE Vector operator&(Vector other) const { return {_mm256_and_si256(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator|(Vector other) const { return {_mm256_or_si256(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator^(Vector other) const { return {_mm256_xor_si256(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator+(Vector other) const { return {_mm256_add_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator-(Vector other) const { return {_mm256_sub_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector equal(Vector other) const { return {_mm256_cmpeq_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector signedBelow(Vector other) const { return {_mm256_cmpgt_epi8(other.lanes, lanes)}; }
  SEQLANE_INLINE Vector lesser(Vector other) const { return {_mm256_min_epu8(lanes, other.lanes)}; }
  SEQLANE_INLINE void storePairs(uint16_t* target) const {
    const __m256i weights = _mm256_set1_epi16(static_cast<short>(2 * kPairPlaces << 8 | 2));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(target), _mm256_maddubs_epi16(weights, lanes));
  }
  SEQLANE_INLINE Vector reversed() const {
    const __m256i order = _mm256_broadcastsi128_si256(_mm_set_epi64x(0x0001020304050607, 0x08090a0b0c0d0e0f));
    return {_mm256_permute4x64_epi64(_mm256_shuffle_epi8(lanes, order), 0x4e)};
  }
  // `values[lane]`, or 0 from 16 up: the sum then has its top bit set, for which a shuffle gives 0.
  SEQLANE_INLINE Vector lookUp(const uint8_t* values) const {
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(values)));
    return {_mm256_shuffle_epi8(table, _mm256_adds_epu8(lanes, all(0x70).lanes))};
  }
  template <const LetterTable& kTable>
  SEQLANE_INLINE Vector byLetter() const {
    const Vector lower = *this | all(0x20);
    return (lower ^ all(0x60)).lookUp(kTable.values) | (lower ^ all(0x70)).lookUp(kTable.values + 16);
  }
  SEQLANE_INLINE Mask mask() const { return static_cast<uint32_t>(_mm256_movemask_epi8(lanes)); }
  SEQLANE_INLINE bool any() const { return mask() != 0; }
  SEQLANE_INLINE ptrdiff_t sum() const {
    const __m256i quarters = _mm256_sad_epu8(lanes, _mm256_setzero_si256());
    const __m128i halves =
        _mm_add_epi64(_mm256_castsi256_si128(quarters), _mm256_extracti128_si256(quarters, 1));
    return _mm_cvtsi128_si32(_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves)));
  }
};

#include "edit/all.h"

}  // namespace seqlane::avx2::edit
SEQLANE_END_TARGET
#endif
