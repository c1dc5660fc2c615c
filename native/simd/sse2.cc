#include "simd/common.h"

#ifdef SEQLANE_X64
namespace seqlane::sse2 {

#include "simd/bits.h"
#include "simd/digits_swar.h"
#include "simd/digits_x64.h"

struct Block {
  __m128i parts[4];

  static SEQLANE_INLINE __m128i all(int byte) { return _mm_set1_epi8(static_cast<char>(byte)); }
  static SEQLANE_INLINE Block load(const uint8_t* source) {
    const auto* part = reinterpret_cast<const __m128i*>(source);
    return {{_mm_loadu_si128(part), _mm_loadu_si128(part + 1), _mm_loadu_si128(part + 2),
             _mm_loadu_si128(part + 3)}};
  }
  SEQLANE_INLINE void store(uint8_t* target) const {
    for (int part = 0; part < 4; part++)
      _mm_storeu_si128(reinterpret_cast<__m128i*>(target) + part, parts[part]);
  }
  SEQLANE_INLINE Block lowerCase() const {
    Block lower = *this;
    for (__m128i& part : lower.parts) part = _mm_or_si128(part, all(0x20));
    return lower;
  }
  template <typename Test>
  SEQLANE_INLINE Mask where(Test test) const {
    const auto bits = [&](int part) { return static_cast<Mask>(_mm_movemask_epi8(test(parts[part]))); };
    return bits(0) | bits(1) << 16 | bits(2) << 32 | bits(3) << 48;
  }
  SEQLANE_INLINE Mask signedBelow(uint8_t byte) const {
    return where([=](__m128i part) { return _mm_cmplt_epi8(part, all(byte)); });
  }
  SEQLANE_INLINE Mask equal(uint8_t byte) const {
    return where([=](__m128i part) { return _mm_cmpeq_epi8(part, all(byte)); });
  }
  // Only signed bytes can be compared, so the range is moved to start at -128.
  SEQLANE_INLINE Mask within(uint8_t low, uint8_t high) const {
    return where([=](__m128i part) {
      return _mm_cmpgt_epi8(all(high - low - 127), _mm_add_epi8(part, all(128 - low)));
    });
  }
};

#include "simd/without_compress.h"

#include "scan/all.h"

}  // namespace seqlane::sse2
#endif
