// The two operations that only AVX-512 has instructions for, built from `Block` for the other layers.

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

// Copies the block at `source` without its `dropped` bytes. May read and write up to 128 bytes.
SEQLANE_INLINE void storeWithout(const Block& block, const uint8_t* source, Mask dropped, uint8_t* target) {
  block.store(target);
  for (ptrdiff_t closed = 0; dropped != 0; closed++, dropped = withoutFirstBit(dropped)) {
    const int gap = firstBit(dropped);
    Block::load(source + gap + 1).store(target + gap - closed);
  }
}
