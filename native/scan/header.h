// What the FASTA and FASTQ scanners share.

struct HeaderLine {
  // Where its text ends.
  ptrdiff_t end;
  // Where the next line starts: beyond the chunk's end if this one is not whole.
  ptrdiff_t next;
};

// The line at `start`. Clears `isAscii` unless it is printable ASCII, which the search for its end shows for
// free.
// It looks at `kBlocks` at a time: where headers vary in length, that costs less than a mispredicted branch.
template <int kBlocks>
SEQLANE_INLINE HeaderLine findHeaderLine(const uint8_t* bytes, ptrdiff_t start, ptrdiff_t end,
                                         bool& isAscii) {
  ptrdiff_t at = start;
  while (at < end && at + kBlocks * kBlockSize <= end + kPadding) {
    ptrdiff_t step = firstBit(Block::load(bytes + at).signedBelow(' '));
    for (ptrdiff_t offset = kBlockSize; offset < kBlocks * kBlockSize; offset += kBlockSize) {
      step += firstBit(Block::load(bytes + at + offset).signedBelow(' ')) & -static_cast<int>(step == offset);
    }
    at += step;
    if (!SEQLANE_UNLIKELY(step == kBlocks * kBlockSize)) break;
  }
  if (SEQLANE_UNLIKELY(at >= end || bytes[at] != '\n')) {
    const ptrdiff_t lineFeed = findByte(bytes, at, end, '\n');
    if (lineFeed == end) return {end, end + 1};
    isAscii &= textEnd(bytes, lineFeed) == at;
    return {textEnd(bytes, lineFeed), lineFeed + 1};
  }
  return {at, at + 1};
}

SEQLANE_INLINE void closeRows(SequenceRow& closing, ptrdiff_t start, ptrdiff_t line, bool isAscii) {
  closing.start = static_cast<int32_t>(start);
  closing.line = static_cast<int32_t>(line);
  closing.headerStart = isAscii;
}
