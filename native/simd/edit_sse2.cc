#include <utility>

#include "edit/kernels.h"
#include "edit/tables.h"
#include "simd/common.h"

#ifdef SEQLANE_X64
namespace seqlane::sse2::edit {

#include "simd/bits.h"
#include "simd/edit_pair_x64.h"

constexpr ptrdiff_t kWidth = 16;

struct Vector {
  __m128i lanes;

  static SEQLANE_INLINE Vector all(int byte) { return {_mm_set1_epi8(static_cast<char>(byte))}; }
  static SEQLANE_INLINE Vector load(const uint8_t* source) {
    return {_mm_loadu_si128(reinterpret_cast<const __m128i*>(source))};
  }
  SEQLANE_INLINE void store(uint8_t* target) const {
    _mm_storeu_si128(reinterpret_cast<__m128i*>(target), lanes);
  }
  SEQLANE_INLINE Vector operator&(Vector other) const { return {_mm_and_si128(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator|(Vector other) const { return {_mm_or_si128(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator^(Vector other) const { return {_mm_xor_si128(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator+(Vector other) const { return {_mm_add_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector operator-(Vector other) const { return {_mm_sub_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector equal(Vector other) const { return {_mm_cmpeq_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector signedBelow(Vector other) const { return {_mm_cmplt_epi8(lanes, other.lanes)}; }
  SEQLANE_INLINE Vector lesser(Vector other) const { return {_mm_min_epu8(lanes, other.lanes)}; }
  SEQLANE_INLINE void storePairs(uint16_t* target) const {
    // As 16 bits, two lanes are the first plus 256 times the second.
    const __m128i excess = _mm_mullo_epi16(_mm_srli_epi16(lanes, 8), _mm_set1_epi16(256 - kPairPlaces));
    _mm_storeu_si128(reinterpret_cast<__m128i*>(target), _mm_slli_epi16(_mm_sub_epi16(lanes, excess), 1));
  }
  SEQLANE_INLINE Vector reversed() const {
    const __m128i pairs =
        _mm_shufflehi_epi16(_mm_shufflelo_epi16(_mm_shuffle_epi32(lanes, 0x4e), 0x1b), 0x1b);
    return {_mm_or_si128(_mm_slli_epi16(pairs, 8), _mm_srli_epi16(pairs, 8))};
  }
  // SSE2 can't shuffle bytes, so each letter that has a value is compared.
  template <const LetterTable& kTable, int... kPlaces>
  SEQLANE_INLINE Vector byPlaces(std::integer_sequence<int, kPlaces...>) const {
    const Vector lower = *this | all(0x20);
    return (... |
            (kTable.values[kPlaces] == 0 ? all(0)
                                         : lower.equal(all(0x60 + kPlaces)) & all(kTable.values[kPlaces])));
  }
  template <const LetterTable& kTable>
  SEQLANE_INLINE Vector byLetter() const {
    return byPlaces<kTable>(std::make_integer_sequence<int, 32>{});
  }
  SEQLANE_INLINE Mask mask() const { return static_cast<Mask>(_mm_movemask_epi8(lanes)); }
  SEQLANE_INLINE bool any() const { return mask() != 0; }
  SEQLANE_INLINE ptrdiff_t sum() const {
    const __m128i halves = _mm_sad_epu8(lanes, _mm_setzero_si128());
    return _mm_cvtsi128_si32(halves) + _mm_extract_epi16(halves, 4);
  }
};

#include "edit/all.h"

}  // namespace seqlane::sse2::edit
#endif
