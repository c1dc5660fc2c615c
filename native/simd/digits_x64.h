// Sixteen digits in one SSE2 register, for all x86 layers.

// The number in the last `width` of the 16 bytes at `window`. False if one of them is no digit.
SEQLANE_INLINE bool parseSixteenDigits(const uint8_t* window, int width, uint64_t& value) {
  const __m128i indexes = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const __m128i wanted = _mm_cmpgt_epi8(indexes, _mm_set1_epi8(static_cast<char>(15 - width)));
  const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(window));
  const __m128i digits = _mm_and_si128(_mm_sub_epi8(bytes, _mm_set1_epi8('0')), wanted);
  // Adding 118 with saturation sets the top bit of exactly the bytes above 9.
  if (_mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(118))) != 0) return false;
  // Times 0x0a01, a 16-bit lane's high byte becomes ten times its first digit plus its second.
  const __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(0x0a01)), 8);
  const __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(0x00010064));
  const __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(0x00012710));
  const auto halves = static_cast<uint64_t>(_mm_cvtsi128_si64(eights));
  value = (halves & 0xffffffff) * 100000000 + (halves >> 32);
  return true;
}
