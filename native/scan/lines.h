// Line ends.

// Line ends are found a stretch at a time, so that a scanner which stops early has wasted little.
constexpr ptrdiff_t kStretch = 4096;
// Entries that a stretch may write: one for each byte, and what `appendPositions` writes beyond them.
constexpr ptrdiff_t kStretchRoom = kStretch + 2 * kBlockSize;

// The first `byte` in `bytes[at, end)`, or `end`. Inlined, it beats a call to memchr on short lines.
SEQLANE_INLINE ptrdiff_t findByte(const uint8_t* bytes, ptrdiff_t at, ptrdiff_t end, uint8_t byte) {
  for (; at < end; at += kBlockSize) {
    const Mask found = Block::load(bytes + at).equal(byte);
    if (found != 0) return at + firstBit(found) < end ? at + firstBit(found) : end;
  }
  return end;
}

// Where the text of a line ends, given its LF. A byte must precede the LF.
SEQLANE_INLINE ptrdiff_t textEnd(const uint8_t* bytes, ptrdiff_t lineFeed) {
  return lineFeed - (bytes[lineFeed - 1] == '\r');
}

// Appends the position of each LF in the stretch that starts at `at`, and moves `at` past the stretch.
SEQLANE_INLINE int32_t* findLineEnds(const Chunk& chunk, ptrdiff_t& at, int32_t* ends) {
  const uint8_t* const bytes = chunk.bytes;
  const ptrdiff_t end = chunk.end;
  // One short step, at either end of the chunk, keeps all other loads within a cache line.
  const auto skew = static_cast<ptrdiff_t>(reinterpret_cast<uintptr_t>(bytes + at) % kBlockSize);
  if (skew != 0 || end - at < kBlockSize) {
    const ptrdiff_t step = kBlockSize - skew < end - at ? kBlockSize - skew : end - at;
    const Mask found = Block::load(bytes + at).equal('\n') & lowBits(step);
    ends = appendPositions(found, static_cast<int32_t>(at), ends);
    at += step;
    return ends;
  }
  const ptrdiff_t last = (at + kStretch < end ? at + kStretch : end) - kBlockSize;
  for (; at <= last; at += kBlockSize) {
    ends = appendPositions(Block::load(bytes + at).equal('\n'), static_cast<int32_t>(at), ends);
  }
  return ends;
}

inline ptrdiff_t scanLines(const Chunk& chunk, int32_t* ends, ptrdiff_t room) {
  int32_t found[kStretchRoom];
  ptrdiff_t count = 0;
  for (ptrdiff_t at = chunk.start; at < chunk.end && count < room;) {
    const ptrdiff_t fresh = findLineEnds(chunk, at, found) - found;
    const ptrdiff_t kept = fresh < room - count ? fresh : room - count;
    std::memcpy(ends + count, found, static_cast<size_t>(kept) * sizeof *found);
    count += kept;
  }
  return count;
}
