// FASTA records. Sequences are unwrapped into a scratch buffer, so the input stays as it was for a second
// attempt or an error message.

struct FastaCursor {
  ptrdiff_t input;
  ptrdiff_t output;
  ptrdiff_t line;
};

// Unwraps up to the first byte that is neither sequence nor white space, or to the end of the chunk.
SEQLANE_INLINE void unwrapBySearch(const Chunk& chunk, bool validate, uint8_t* scratch, FastaCursor& cursor) {
  for (;;) {
    const uint8_t* const source = chunk.bytes + cursor.input;
    const ptrdiff_t left = chunk.end - cursor.input;
    const Block block = Block::load(source);
    const Mask lineFeeds = block.equal('\n');
    Mask dropped = lineFeeds;
    Mask stops = ~(letters(block) | lineFeeds);
    if (stops == 0 && left >= kBlockSize) {
      storeWithout(block, source, lineFeeds, scratch + cursor.output);
      const int lines = countBits(lineFeeds);
      cursor = {cursor.input + kBlockSize, cursor.output + kBlockSize - lines, cursor.line + lines};
      continue;
    }
    if (source[firstBit(stops)] != '>') {
      dropped |= block.equal('\r') | block.equal(' ') | block.equal('\t');
      stops &= ~(dropped | symbols(block, validate));
    }
    const ptrdiff_t step = firstBit(stops) < left ? firstBit(stops) : left;
    dropped &= lowBits(step);
    storeWithout(block, source, dropped, scratch + cursor.output);
    cursor = {cursor.input + step, cursor.output + step - countBits(dropped),
              cursor.line + countBits(lineFeeds & dropped)};
    if (step < kBlockSize) return;
  }
}

// Fills `row` and moves the cursor past the record that it is at, if there is no doubt about the record.
SEQLANE_INLINE bool readFasta(const Chunk& chunk, const SequenceRules& rules, uint8_t* scratch,
                              FastaCursor& cursor, SequenceRow& row, bool& isAscii) {
  const uint8_t* const bytes = chunk.bytes;
  const ptrdiff_t headerStart = cursor.input + 1;
  const HeaderLine line = findHeaderLine(bytes, cursor.input, chunk.end, isAscii);
  if (line.next > chunk.end) return false;
  Tag tag{};
  const bool tagged = rules.tags != Tags::kIgnored && readTag(bytes, headerStart, line.end, tag);
  if (!tagged && rules.tags == Tags::kRequired) return false;
  row.headerStart = static_cast<int32_t>(tagged ? headerStart + kTagLength : headerStart);
  row.headerEnd = static_cast<int32_t>(line.end);
  row.sequenceStart = static_cast<int32_t>(cursor.output);

  cursor.input = line.next;
  cursor.line++;
  if (tagged && rules.strategy != Strategy::kScan) {
    if (!fitsFasta(tag) || tag.length + tag.lines > chunk.end - cursor.input) return false;
    if (!unwrapByTag(bytes + cursor.input, tag, rules, scratch + cursor.output)) return false;
    cursor = {cursor.input + tag.length + tag.lines, cursor.output + tag.length, cursor.line + tag.lines};
  } else {
    unwrapBySearch(chunk, rules.validate, scratch, cursor);
  }
  row.sequenceEnd = static_cast<int32_t>(cursor.output);
  if (cursor.input == chunk.end) return chunk.atEnd;
  return bytes[cursor.input] == '>' && bytes[cursor.input - 1] == '\n';
}

inline ptrdiff_t scanFasta(const Chunk& givenChunk, const SequenceRules& givenRules, SequenceRow* rows,
                           ptrdiff_t room, uint8_t* scratch) {
  // Copies, which the compiler need not load again after each store to `scratch`.
  const Chunk chunk = givenChunk;
  const SequenceRules rules = givenRules;
  FastaCursor cursor{chunk.start, 0, 0};
  bool isAscii = true;
  for (ptrdiff_t count = 0;; count++) {
    rows[count].start = static_cast<int32_t>(cursor.input);
    rows[count].line = static_cast<int32_t>(cursor.line);
    if (count == room || cursor.input == chunk.end || chunk.bytes[cursor.input] != '>' ||
        !readFasta(chunk, rules, scratch, cursor, rows[count], isAscii)) {
      closeRows(rows[count], rows[count].start, rows[count].line, isAscii);
      return count;
    }
  }
}
