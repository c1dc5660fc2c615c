// Masks of 64 bits, one bit a byte. Included once in each layer's namespace, so it has no guard.

using Mask = uint64_t;
constexpr ptrdiff_t kBlockSize = 64;

// The index of the lowest set bit, or 64.
SEQLANE_INLINE int firstBit(Mask mask) {
#if defined(SEQLANE_HAS_BMI)
  return static_cast<int>(_tzcnt_u64(mask));
#elif defined(_MSC_VER) && !defined(__clang__)
  unsigned long index = 0;
  return _BitScanForward64(&index, mask) ? static_cast<int>(index) : 64;
#else
  return mask == 0 ? 64 : __builtin_ctzll(mask);
#endif
}

#if defined(SEQLANE_HAS_BMI)
constexpr bool kHasFastBitCount = true;
#else
constexpr bool kHasFastBitCount = false;
#endif

SEQLANE_INLINE int countBits(Mask mask) {
#if defined(SEQLANE_HAS_BMI)
  return static_cast<int>(_mm_popcnt_u64(mask));
#elif defined(SEQLANE_ARM64) && defined(__GNUC__)
  return __builtin_popcountll(mask);
#else
  // Sums of 2, 4 and 8 bits; the product adds the eight bytes up in the top one.
  mask -= (mask >> 1) & 0x5555555555555555;
  mask = (mask & 0x3333333333333333) + ((mask >> 2) & 0x3333333333333333);
  return static_cast<int>((((mask + (mask >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56);
#endif
}

// The lowest `count` bits; all of them from 64 up. `count` is not negative.
SEQLANE_INLINE Mask lowBits(ptrdiff_t count) {
#if defined(SEQLANE_HAS_BMI)
  return _bzhi_u64(~Mask{0}, static_cast<unsigned>(count < 64 ? count : 64));
#else
  return count >= 64 ? ~Mask{0} : (Mask{1} << count) - 1;
#endif
}

SEQLANE_INLINE Mask withoutFirstBit(Mask mask) { return mask & (mask - 1); }

// Writes `base` plus the index of each set bit. May write up to 66 entries. Returns the new end.
SEQLANE_INLINE int32_t* appendPositions(Mask mask, int32_t base, int32_t* positions) {
  int32_t* const end = positions + countBits(mask);
  // Three without looking: a branch on so irregular a count costs more than the wasted stores.
  do {
    for (int index = 0; index < 3; index++) {
      positions[index] = base + firstBit(mask);
      mask = withoutFirstBit(mask);
    }
    positions += 3;
  } while (mask != 0);
  return end;
}
