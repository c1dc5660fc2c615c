#include "simd/common.h"

#ifdef SEQLANE_X64
#define SEQLANE_HAS_BMI 1
SEQLANE_BEGIN_TARGET("avx512f,avx512bw,avx512vl,avx512vbmi2,avx2,bmi,bmi2,popcnt")
namespace seqlane::avx512 {

#include "simd/bits.h"
#include "simd/digits_swar.h"
#include "simd/digits_x64.h"

struct Block {
  __m512i bytes;

  static SEQLANE_INLINE __m512i all(int byte) { return _mm512_set1_epi8(static_cast<char>(byte)); }
  static SEQLANE_INLINE Block load(const uint8_t* source) { return {_mm512_loadu_si512(source)}; }
  SEQLANE_INLINE void store(uint8_t* target) const { _mm512_storeu_si512(target, bytes); }
  SEQLANE_INLINE Block lowerCase() const { return {_mm512_or_si512(bytes, all(0x20))}; }
  SEQLANE_INLINE Mask equal(uint8_t byte) const { return _mm512_cmpeq_epi8_mask(bytes, all(byte)); }
  SEQLANE_INLINE Mask within(uint8_t low, uint8_t high) const {
    return _mm512_cmple_epu8_mask(_mm512_sub_epi8(bytes, all(low)), all(high - low));
  }
};

SEQLANE_INLINE int32_t* appendPositions(Mask mask, int32_t base, int32_t* positions) {
  const __m512i indexes =
      _mm512_setr_epi64(0x0706050403020100, 0x0f0e0d0c0b0a0908, 0x1716151413121110, 0x1f1e1d1c1b1a1918,
                        0x2726252423222120, 0x2f2e2d2c2b2a2928, 0x3736353433323130, 0x3f3e3d3c3b3a3938);
  int32_t* const end = positions + countBits(mask);
  __m512i found = _mm512_maskz_compress_epi8(mask, indexes);
  // The masked forms do the same as the plain ones, whose undefined operand GCC 12 warns about.
  for (;;) {
    const __m512i wide = _mm512_maskz_cvtepu8_epi32(0xffff, _mm512_maskz_extracti32x4_epi32(0xf, found, 0));
    _mm512_storeu_si512(positions, _mm512_add_epi32(wide, _mm512_set1_epi32(base)));
    positions += 16;
    if (positions >= end) return end;
    found = _mm512_maskz_alignr_epi32(0xffff, found, found, 4);
  }
}

// Compresses in a register: the form that stores to memory is microcoded on Zen 4.
SEQLANE_INLINE void storeWithout(const Block& block, const uint8_t*, Mask dropped, uint8_t* target) {
  _mm512_storeu_si512(target, _mm512_maskz_compress_epi8(~dropped, block.bytes));
}

#include "scan/all.h"

}  // namespace seqlane::avx512
SEQLANE_END_TARGET
#endif
