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
  static SEQLANE_INLINE Block highest() { return {all(127)}; }
  SEQLANE_INLINE void store(uint8_t* target) const { _mm512_storeu_si512(target, bytes); }
  SEQLANE_INLINE Block lowerCase() const { return {_mm512_or_si512(bytes, all(0x20))}; }
  SEQLANE_INLINE Block plus(uint8_t byte) const { return {_mm512_add_epi8(bytes, all(byte))}; }
  SEQLANE_INLINE Block least(const Block& other) const { return {_mm512_min_epi8(bytes, other.bytes)}; }
  SEQLANE_INLINE bool anySignedBelow(uint8_t byte) const { return signedBelow(byte) != 0; }
  SEQLANE_INLINE Mask signedBelow(uint8_t byte) const { return _mm512_cmplt_epi8_mask(bytes, all(byte)); }
  SEQLANE_INLINE Mask equal(uint8_t byte) const { return _mm512_cmpeq_epi8_mask(bytes, all(byte)); }
  SEQLANE_INLINE Mask within(uint8_t low, uint8_t high) const {
    return _mm512_cmple_epu8_mask(_mm512_sub_epi8(bytes, all(low)), all(high - low));
  }
};

// Merges into the block's own register. On Zen 4 and 5 the form that stores to memory is microcoded, and the
// one that zeroes waits for whatever its register held before.
SEQLANE_INLINE void storeWithout(const Block& block, const uint8_t*, Mask dropped, uint8_t* target) {
  _mm512_storeu_si512(target, _mm512_mask_compress_epi8(block.bytes, ~dropped, block.bytes));
}

#include "scan/all.h"

}  // namespace seqlane::avx512
SEQLANE_END_TARGET
#endif
