// Delimited tables.

// One pass finds line ends and delimiters. It stops at a line that is unfinished, is of another width, has
// nothing but delimiters, or starts like a byte-order mark.
inline ptrdiff_t scanDelimited(const Chunk& given, uint8_t delimiter, ptrdiff_t fields, int32_t* rows,
                               ptrdiff_t room) {
  constexpr uint8_t kMarkStart = 0xef;
  const Chunk chunk = given;
  ptrdiff_t count = 0;
  ptrdiff_t rowStart = chunk.start;
  ptrdiff_t fieldStart = rowStart;
  rows[0] = static_cast<int32_t>(rowStart);
  rows[1] = 0;
  if (room == 0) return 0;
  int32_t* field = rows + 2;
  const int32_t* rowEnd = field + 2 * fields;
  for (ptrdiff_t at = chunk.start; at < chunk.end; at += kBlockSize) {
    const Block block = Block::load(chunk.bytes + at);
    const Mask lineFeeds = block.equal('\n');
    Mask found = (lineFeeds | block.equal(delimiter)) & lowBits(chunk.end - at);
    for (; found != 0; found = withoutFirstBit(found)) {
      const int bit = firstBit(found);
      const ptrdiff_t position = at + bit;
      field[0] = static_cast<int32_t>(fieldStart);
      field[1] = static_cast<int32_t>(position);
      field += 2;
      fieldStart = position + 1;
      if (((lineFeeds >> bit) & 1) == 0) {
        if (field == rowEnd) return count;
        continue;
      }
      if (field != rowEnd || position == rowStart) return count;
      const ptrdiff_t end = textEnd(chunk.bytes, position);
      if (end - rowStart < fields || chunk.bytes[rowStart] == kMarkStart) return count;
      field[-1] = static_cast<int32_t>(end);
      rowStart = fieldStart;
      field[0] = static_cast<int32_t>(rowStart);
      field[1] = static_cast<int32_t>(++count);
      if (count == room) return count;
      field += 2;
      rowEnd = field + 2 * fields;
    }
  }
  return count;
}

// Writes the number that each span spells, `step` apart, or NaN where that is not 1 to 16 digits up to 2^53.
inline void parseIntegers(const Spans& given, double* target, ptrdiff_t step) {
  const Spans spans = given;
  for (ptrdiff_t index = 0; index < spans.count; index++) {
    const Span span = spans[index];
    const ptrdiff_t start = span.bytes - spans.bytes;
    uint64_t value = 0;
    const bool isExact = parseDigits(spans.bytes, start, start + span.length, value) && value <= uint64_t{1}
                                                                                                     << 53;
    target[index * step] =
        isExact ? static_cast<double>(static_cast<int64_t>(value)) : std::numeric_limits<double>::quiet_NaN();
  }
}
