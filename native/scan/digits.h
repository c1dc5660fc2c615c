// Decimal numbers, for tags and tables.

constexpr ptrdiff_t kMostDigits = 16;

// The number that `bytes[start, end)` spells in 1 to 16 digits. False for anything else.
// Reads nothing outside `bytes[0, end)`: its loads end at the last digit, so it needs no padding.
SEQLANE_INLINE bool parseDigits(const uint8_t* bytes, ptrdiff_t start, ptrdiff_t end, uint64_t& value) {
  if (end - start < 1 || end - start > kMostDigits) return false;
  const int width = static_cast<int>(end - start);
  uint8_t copy[kMostDigits];
  const uint8_t* window = copy;
  if (end >= kMostDigits) {
    window = bytes + end - kMostDigits;
  } else {
    std::memset(copy, 0, sizeof copy);
    std::memcpy(copy + kMostDigits - width, bytes + start, static_cast<size_t>(width));
  }
  return width <= 8 ? parseEightDigits(window + 8, width, value) : parseSixteenDigits(window, width, value);
}
