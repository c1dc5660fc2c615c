// Deflate's bits (RFC 1951), addressed by position. With no state to carry, decoding can start anywhere.
#pragma once

#include "simd/common.h"

namespace seqlane::codec::inflate {

// At least 57 bits from `position` on, the first lowest. Eight bytes must be readable there.
SEQLANE_INLINE uint64_t loadBits(const uint8_t* bytes, size_t position) {
  uint64_t word;
  std::memcpy(&word, bytes + position / 8, sizeof word);
  return word >> position % 8;
}

constexpr uint32_t lowBits(uint64_t bits, unsigned count) {
  return static_cast<uint32_t>(bits & ((uint64_t{1} << count) - 1));
}

// Borrowed bytes, and a place in them.
struct Bits {
  const uint8_t* bytes;
  size_t size;      // In bytes.
  size_t position;  // In bits, and never past the end.

  size_t left() const { return 8 * size - position; }

  // As `loadBits`, with zeros past the end. No code is a prefix of another, so a symbol that proves to be no
  // longer than `left()` owes nothing to those zeros.
  uint64_t peek() const {
    if (position / 8 + 8 <= size) return loadBits(bytes, position);
    uint64_t word = 0;
    for (size_t at = size; at > position / 8;) word = word << 8 | bytes[--at];
    return word >> position % 8;
  }

  uint32_t take(unsigned count) {
    const uint32_t value = lowBits(peek(), count);
    position += count;
    return value;
  }

  void skipToByte() { position = (position + 7) / 8 * 8; }
};

// How a part of the stream came out.
enum class Progress { kGoOn, kEnded, kStarved, kFull, kInvalid };

}  // namespace seqlane::codec::inflate
