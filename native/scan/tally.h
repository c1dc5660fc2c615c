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

// Counts spans `from` up to `to`, a byte at a time.
inline void countEachByte(const Spans spans, ptrdiff_t from, ptrdiff_t to, uint32_t* counts) {
  // Qualities come in runs. With one table, each count would wait for the store before it.
  constexpr int kTables = 8;
  uint32_t tables[kTables][256 + 16] = {};
  for (ptrdiff_t index = from; index < to; index++) {
    const Span span = spans[index];
    ptrdiff_t at = 0;
    for (; at + kTables <= span.length; at += kTables) {
      uint64_t word = 0;
      std::memcpy(&word, span.bytes + at, sizeof word);
      for (int table = 0; table < kTables; table++) tables[table][(word >> (8 * table)) & 0xff]++;
    }
    for (; at < span.length; at++) tables[at % kTables][span.bytes[at]]++;
  }
  for (const auto& table : tables) {
    for (int byte = 0; byte < 256; byte++) counts[byte] += table[byte];
  }
}

// Today's Illumina instruments write no more distinct qualities than this.
constexpr int kFewValues = 8;

// Whether `counts` has only few values. They are then in `values`, which is filled up with unused ones.
inline bool findFewValues(const uint32_t* counts, uint8_t* values) {
  int found = 0;
  for (int byte = 0; byte < 256; byte++) {
    if (counts[byte] == 0) continue;
    if (found == kFewValues) return false;
    values[found++] = static_cast<uint8_t>(byte);
  }
  for (int byte = 0; found < kFewValues; byte++) {
    if (counts[byte] == 0) values[found++] = static_cast<uint8_t>(byte);
  }
  return true;
}

// Counts the spans `from` on, with a comparison a block for each of `values`, and a step for any other byte.
inline void countFewValues(const Spans spans, ptrdiff_t from, const uint8_t* given, uint32_t* counts) {
  uint8_t values[kFewValues];
  std::memcpy(values, given, sizeof values);
  uint32_t totals[kFewValues] = {};
  for (ptrdiff_t index = from; index < spans.count; index++) {
    const Span span = spans[index];
    for (ptrdiff_t at = 0; at < span.length; at += kBlockSize) {
      const Block block = Block::load(span.bytes + at);
      Mask others = lowBits(span.length - at);
      for (int value = 0; value < kFewValues; value++) {
        const Mask found = block.equal(values[value]) & others;
        totals[value] += static_cast<uint32_t>(countBits(found));
        others ^= found;
      }
      for (; others != 0; others = withoutFirstBit(others)) counts[span.bytes[at + firstBit(others)]]++;
    }
  }
  for (int value = 0; value < kFewValues; value++) counts[values[value]] += totals[value];
}

// Adds to a histogram of 256 counts. The first spans show which way of counting suits the rest.
inline void countBytes(const Spans& spans, double* histogram) {
  uint32_t counts[256] = {};
  uint8_t values[kFewValues];
  const ptrdiff_t sample = kHasFastBitCount ? (spans.count + 31) / 32 : spans.count;
  countEachByte(spans, 0, sample, counts);
  if (findFewValues(counts, values)) {
    countFewValues(spans, sample, values, counts);
  } else {
    countEachByte(spans, sample, spans.count, counts);
  }
  for (int byte = 0; byte < 256; byte++) histogram[byte] += counts[byte];
}
