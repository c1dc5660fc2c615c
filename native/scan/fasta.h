// FASTA records. Sequences are unwrapped into a scratch buffer, so the input stays as it was for a second
// attempt or an error message.

struct FastaCursor {
  ptrdiff_t input;
  ptrdiff_t output;
  ptrdiff_t line;

  SEQLANE_INLINE void advance(ptrdiff_t read, ptrdiff_t written, ptrdiff_t lines) {
    input += read;
    output += written;
    line += lines;
  }
};

// Copies a block, and returns how many letters it starts with.
SEQLANE_INLINE ptrdiff_t copyLetters(const uint8_t* source, uint8_t* target) {
  const Block block = Block::load(source);
  block.store(target);
  return firstBit(~letters(block));
}

// Unwraps lines of fewer than 128 letters. Each is guessed to have the `width` of the one before, so that the
// processor need not wait for one line's end to start on the next. Returns whether it reached the next
// header.
SEQLANE_INLINE bool unwrapLines(const Chunk& chunk, uint8_t* scratch, FastaCursor& cursor, ptrdiff_t& width) {
  while (cursor.input + 2 * kBlockSize + 1 < chunk.end) {
    const uint8_t* const source = chunk.bytes + cursor.input;
    ptrdiff_t length = copyLetters(source, scratch + cursor.output);
    if (width >= kBlockSize) {
      length +=
          copyLetters(source + kBlockSize, scratch + cursor.output + kBlockSize) * (length / kBlockSize);
    }
    if (length >= width && source[width] == '\n') {
      cursor.advance(width + 1, width, 1);
    } else if (source[length] == '\n') {
      cursor.advance(length + 1, length, 1);
      if (source[length + 1] == '>') return true;
      width = length;
    } else if (length == kBlockSize && width < kBlockSize) {
      width = kBlockSize;
    } else {
      break;
    }
  }
  return false;
}

// Unwraps up to the first byte that is neither sequence nor white space, or to the end of the chunk.
SEQLANE_INLINE void unwrapBlocks(const Chunk& chunk, bool validate, uint8_t* scratch, FastaCursor& cursor) {
  for (;;) {
    const uint8_t* const source = chunk.bytes + cursor.input;
    const ptrdiff_t left = chunk.end - cursor.input;
    const Block block = Block::load(source);
    const Mask lineFeeds = block.equal('\n');
    Mask dropped = lineFeeds;
    Mask stops = ~(letters(block) | lineFeeds);
    if (stops == 0 && left >= kBlockSize) {
      storeWithout(block, source, lineFeeds, scratch + cursor.output);
      cursor.advance(kBlockSize, kBlockSize - countBits(lineFeeds), countBits(lineFeeds));
      continue;
    }
    if (source[firstBit(stops)] != '>') {
      dropped |= block.equal('\r') | block.equal(' ') | block.equal('\t');
      stops &= ~(dropped | symbols(block, validate));
    }
    const ptrdiff_t step = firstBit(stops) < left ? firstBit(stops) : left;
    dropped &= lowBits(step);
    storeWithout(block, source, dropped, scratch + cursor.output);
    cursor.advance(step, step - countBits(dropped), countBits(lineFeeds & dropped));
    if (step < kBlockSize) return;
  }
}

struct FastaHeader {
  HeaderLine line;
  bool isTagged;
  Tag tag;
};

SEQLANE_INLINE FastaHeader readFastaHeader(const Chunk& chunk, ptrdiff_t start, Tags tags, bool& isAscii) {
  FastaHeader header{findHeaderLine<3>(chunk.bytes, start, chunk.end, isAscii), false, {}};
  header.isTagged = tags != Tags::kIgnored && readTag(chunk.bytes, start + 1, header.line.end, header.tag);
  return header;
}

inline ptrdiff_t scanFasta(const Chunk& givenChunk, const SequenceRules& givenRules, SequenceRow* rows,
                           ptrdiff_t room, uint8_t* scratch) {
  // Copies, which the compiler need not load again after each store to `scratch`.
  const Chunk chunk = givenChunk;
  const SequenceRules rules = givenRules;
  const uint8_t* const bytes = chunk.bytes;
  FastaCursor cursor{chunk.start, 0, 0};
  ptrdiff_t width = 0;
  bool isAscii = true;
  FastaHeader next = readFastaHeader(chunk, cursor.input, rules.tags, isAscii);
  SequenceRow* row = rows;
  for (;; row++) {
    const FastaHeader header = next;
    row->start = static_cast<int32_t>(cursor.input);
    row->line = static_cast<int32_t>(cursor.line);
    if (row == rows + room || header.line.next > chunk.end || bytes[cursor.input] != '>') break;
    if (!header.isTagged && rules.tags == Tags::kRequired) break;
    row->headerStart = static_cast<int32_t>(cursor.input + 1 + (header.isTagged ? kTagLength : 0));
    row->headerEnd = static_cast<int32_t>(header.line.end);
    row->sequenceStart = static_cast<int32_t>(cursor.output);
    cursor.input = header.line.next;
    cursor.line++;
    if (header.isTagged && rules.strategy != Strategy::kScan) {
      const Tag& tag = header.tag;
      const ptrdiff_t end = cursor.input + tag.length + tag.lines;
      if (!fitsFasta(tag) || end > chunk.end) break;
      // This is what a tag is good for: the next header is read while this record is still being copied.
      next = readFastaHeader(chunk, end, rules.tags, isAscii);
      if (!unwrapByTag(bytes + cursor.input, tag, rules, scratch + cursor.output)) break;
      cursor.advance(tag.length + tag.lines, tag.length, tag.lines);
    } else {
      if (!unwrapLines(chunk, scratch, cursor, width)) unwrapBlocks(chunk, rules.validate, scratch, cursor);
      next = readFastaHeader(chunk, cursor.input, rules.tags, isAscii);
    }
    row->sequenceEnd = static_cast<int32_t>(cursor.output);
    if (cursor.input == chunk.end ? !chunk.atEnd
                                  : bytes[cursor.input] != '>' || bytes[cursor.input - 1] != '\n')
      break;
  }
  closeRows(*row, row->start, row->line, isAscii);
  return row - rows;
}
