// For the layers that have no compress instruction.

// Copies the block at `source` without its `dropped` bytes. May read and write up to 128 bytes.
SEQLANE_INLINE void storeWithout(const Block& block, const uint8_t* source, Mask dropped, uint8_t* target) {
  block.store(target);
  for (ptrdiff_t closed = 0; dropped != 0; closed++, dropped = withoutFirstBit(dropped)) {
    const int gap = firstBit(dropped);
    Block::load(source + gap + 1).store(target + gap - closed);
  }
}
