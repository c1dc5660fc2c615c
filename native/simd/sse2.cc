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
  static SEQLANE_INLINE Block highest() { return {{all(127), all(127), all(127), all(127)}}; }
  SEQLANE_INLINE void store(uint8_t* target) const {
    for (int part = 0; part < 4; part++)
      _mm_storeu_si128(reinterpret_cast<__m128i*>(target) + part, parts[part]);
  }
  SEQLANE_INLINE Block lowerCase() const {
    Block lower = *this;
    for (__m128i& part : lower.parts) part = _mm_or_si128(part, all(0x20));
    return lower;
  }
  SEQLANE_INLINE Block plus(uint8_t byte) const {
    Block sum = *this;
    for (__m128i& part : sum.parts) part = _mm_add_epi8(part, all(byte));
    return sum;
  }
  // Only unsigned bytes have a minimum. In a chain of these, the compiler cancels the flips in between.
  static SEQLANE_INLINE __m128i lesser(__m128i one, __m128i other) {
    const __m128i sign = all(0x80);
    return _mm_xor_si128(_mm_min_epu8(_mm_xor_si128(one, sign), _mm_xor_si128(other, sign)), sign);
  }
  SEQLANE_INLINE Block least(const Block& other) const {
    return {{lesser(parts[0], other.parts[0]), lesser(parts[1], other.parts[1]),
             lesser(parts[2], other.parts[2]), lesser(parts[3], other.parts[3])}};
  }
  SEQLANE_INLINE bool anySignedBelow(uint8_t byte) const {
    const __m128i lowest = lesser(lesser(parts[0], parts[1]), lesser(parts[2], parts[3]));
    return _mm_movemask_epi8(_mm_cmplt_epi8(lowest, all(byte))) != 0;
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
