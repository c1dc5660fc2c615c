// Byte counts for statistics.

inline BaseCounts countBases(const Spans& sequences) {
  int64_t gc = 0, n = 0, x = 0, gaps = 0;
  for (ptrdiff_t index = 0; index < sequences.count; index++) {
    const Span sequence = sequences[index];
    for (ptrdiff_t at = 0; at < sequence.length; at += kBlockSize) {
      const Block block = Block::load(sequence.bytes + at);
      const Block lower = block.lowerCase();
      const Mask region = lowBits(sequence.length - at);
      gc += countBits((lower.equal('g') | lower.equal('c')) & region);
      n += countBits(lower.equal('n') & region);
      x += countBits(lower.equal('x') & region);
      gaps += countBits((block.within('-', '.') | block.equal(' ')) & region);
    }
  }
  return {static_cast<double>(gc), static_cast<double>(n), static_cast<double>(x), static_cast<double>(gaps)};
}

// Adds to a histogram of 256 counts.
inline void countBytes(const Spans& given, double* histogram) {
  const Spans spans = given;
  // Qualities come in runs. With one table, each count would wait for the store before it.
  constexpr int kTables = 8;
  uint32_t tables[kTables][256 + 16] = {};
  for (ptrdiff_t index = 0; index < spans.count; index++) {
    const Span span = spans[index];
    ptrdiff_t at = 0;
    for (; at + kTables <= span.length; at += kTables) {
      uint64_t word = 0;
      std::memcpy(&word, span.bytes + at, sizeof word);
      for (int table = 0; table < kTables; table++) tables[table][(word >> (8 * table)) & 0xff]++;
    }
    for (; at < span.length; at++) tables[at % kTables][span.bytes[at]]++;
  }
  for (int byte = 0; byte < 256; byte++) {
    uint32_t sum = 0;
    for (const auto& table : tables) sum += table[byte];
    histogram[byte] += sum;
  }
}
