#include "simd/common.h"

#ifdef SEQLANE_X64
#define SEQLANE_HAS_BMI 1
SEQLANE_BEGIN_TARGET("avx2,bmi,bmi2,popcnt")
namespace seqlane::avx2 {

#include "simd/bits.h"
#include "simd/digits_swar.h"
#include "simd/digits_x64.h"

struct Block {
  __m256i first, second;

  static SEQLANE_INLINE __m256i all(int byte) { return _mm256_set1_epi8(static_cast<char>(byte)); }
  static SEQLANE_INLINE Mask join(__m256i low, __m256i high) {
    return static_cast<uint32_t>(_mm256_movemask_epi8(low)) |
           Mask{static_cast<uint32_t>(_mm256_movemask_epi8(high))} << 32;
  }
  static SEQLANE_INLINE Block load(const uint8_t* source) {
    const auto* halves = reinterpret_cast<const __m256i*>(source);
    return {_mm256_loadu_si256(halves), _mm256_loadu_si256(halves + 1)};
  }
  static SEQLANE_INLINE Block highest() { return {all(127), all(127)}; }
  SEQLANE_INLINE void store(uint8_t* target) const {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(target), first);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(target) + 1, second);
  }
  SEQLANE_INLINE Block lowerCase() const {
    return {_mm256_or_si256(first, all(0x20)), _mm256_or_si256(second, all(0x20))};
  }
  SEQLANE_INLINE Block plus(uint8_t byte) const {
    return {_mm256_add_epi8(first, all(byte)), _mm256_add_epi8(second, all(byte))};
  }
  SEQLANE_INLINE Block least(const Block& other) const {
    return {_mm256_min_epi8(first, other.first), _mm256_min_epi8(second, other.second)};
  }
  // The sign of a saturated difference is one instruction. GCC makes two of a comparison with a constant.
  SEQLANE_INLINE bool anySignedBelow(uint8_t byte) const {
    return _mm256_movemask_epi8(_mm256_subs_epi8(_mm256_min_epi8(first, second), all(byte))) != 0;
  }
  SEQLANE_INLINE Mask signedBelow(uint8_t byte) const {
    return join(_mm256_subs_epi8(first, all(byte)), _mm256_subs_epi8(second, all(byte)));
  }
  SEQLANE_INLINE Mask equal(uint8_t byte) const {
    return join(_mm256_cmpeq_epi8(first, all(byte)), _mm256_cmpeq_epi8(second, all(byte)));
  }
  // Only signed bytes can be compared, so the range is moved to start at -128.
  SEQLANE_INLINE Mask within(uint8_t low, uint8_t high) const {
    const __m256i shift = all(128 - low);
    const __m256i limit = all(high - low - 127);
    return join(_mm256_cmpgt_epi8(limit, _mm256_add_epi8(first, shift)),
                _mm256_cmpgt_epi8(limit, _mm256_add_epi8(second, shift)));
  }
};

#include "simd/without_compress.h"

#include "scan/all.h"

}  // namespace seqlane::avx2
SEQLANE_END_TARGET
#endif
