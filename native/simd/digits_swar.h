// Eight digits in one 64-bit word.

// The number in the last `width` (1 to 8) of the 8 bytes at `window`. False if one of them is no digit.
SEQLANE_INLINE bool parseEightDigits(const uint8_t* window, int width, uint64_t& value) {
  uint64_t word = 0;
  std::memcpy(&word, window, sizeof word);
  word = (word ^ 0x3030303030303030) & (~uint64_t{0} << (64 - 8 * width));
  // A byte above 9 has its top bit set, or gets it by adding 118. A carry comes only from such a byte.
  if (((word | (word + 0x7676767676767676)) & 0x8080808080808080) != 0) return false;
  // Each product joins neighbours: digits into pairs, pairs into fours, fours into the number.
  word = ((word * (1 + (10 << 8))) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * (1 + (100 << 16))) >> 16) & 0x0000ffff0000ffff;
  value = (word * (1 + (uint64_t{10000} << 32))) >> 32;
  return true;
}
