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

enum class Unwrapped { kToHeader, kToOtherWidth, kToDoubt };

// Unwraps lines of up to `kBlocks` blocks. Each is guessed to have the `width` of the one before, and only
// its LF is looked at before going on to the next. The first line that has no LF there is measured.
template <bool kValidate, int kBlocks>
SEQLANE_INLINE Unwrapped unwrapLines(const Chunk& chunk, uint8_t* scratch, FastaCursor& cursor,
                                     ptrdiff_t& width) {
  using Copier = LineCopier<kValidate, kBlocks>;
  // Room for a guessed line and a measured one.
  const ptrdiff_t last = chunk.end - 2 * (kBlocks * kBlockSize + 1);
  while (cursor.input < last) {
    const uint8_t* const stop = chunk.bytes + std::min(last, cursor.input + kProofSize);
    const uint8_t* source = chunk.bytes + cursor.input;
    uint8_t* target = scratch + cursor.output;
    Copier copier;
    for (; source[width] == '\n' && source < stop; source += width + 1, target += width)
      copier.copy(source, target);
    if (SEQLANE_UNLIKELY(copier.provedWidth() < width)) break;
    const ptrdiff_t read = source - chunk.bytes - cursor.input;
    const ptrdiff_t written = target - scratch - cursor.output;
    cursor.advance(read, written, read - written);

    const ptrdiff_t length = Copier::copyOne(source, target);
    if (SEQLANE_UNLIKELY(source[length] != '\n')) {
      if (source[0] == '>') return Unwrapped::kToHeader;
      if (kBlocks > 1 || length < kBlockSize) return Unwrapped::kToDoubt;
      width = kBlockSize + 1;
      return Unwrapped::kToOtherWidth;
    }
    cursor.advance(length + 1, length, 1);
    if (source[length + 1] == '>') return Unwrapped::kToHeader;
    width = length;
  }
  // Where lines have other letters, the next record's first line shows it at no cost.
  width = 0;
  return Unwrapped::kToDoubt;
}

// Unwraps up to the first byte that is neither sequence nor plain white space, or to the end of the chunk.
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
      const Mask blanks = block.equal(' ') | block.equal('\t');
      dropped |= block.equal('\r') | blanks;
      stops &= ~(dropped | symbols(block, validate));
      // A number and a space may be from a file of quality scores.
      if (blanks != 0) stops |= blanks & Block::load(source - 1).within('0', '9');
    }
    const ptrdiff_t step = firstBit(stops) < left ? firstBit(stops) : left;
    dropped &= lowBits(step);
    storeWithout(block, source, dropped, scratch + cursor.output);
    cursor.advance(step, step - countBits(dropped), countBits(lineFeeds & dropped));
    if (step < kBlockSize) return;
  }
}

template <bool kValidate>
SEQLANE_INLINE void unwrapBySearch(const Chunk& chunk, uint8_t* scratch, FastaCursor& cursor,
                                   ptrdiff_t& width) {
  Unwrapped reached = Unwrapped::kToOtherWidth;
  if (width <= kBlockSize) reached = unwrapLines<kValidate, 1>(chunk, scratch, cursor, width);
  if (reached == Unwrapped::kToOtherWidth) reached = unwrapLines<kValidate, 2>(chunk, scratch, cursor, width);
  if (reached == Unwrapped::kToDoubt) unwrapBlocks(chunk, kValidate, scratch, cursor);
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

// Where the next sequence starts, if the last ended at `end`. Some processors take several cycles over a
// store that is not aligned, and lines of 60 or 80 stay in step with their start. The output never outgrows
// the input `read`.
SEQLANE_INLINE ptrdiff_t placeSequence(ptrdiff_t end, ptrdiff_t read) {
  constexpr ptrdiff_t kAlignment = 16;
  return std::min((end + kAlignment - 1) & -kAlignment, read);
}

// The chunk is a copy, which the compiler need not load again after each store to `scratch`.
template <bool kValidate, Strategy kStrategy>
SEQLANE_NOINLINE ptrdiff_t scanFastaRecords(const Chunk chunk, Tags tags, SequenceRow* rows, ptrdiff_t room,
                                            uint8_t* scratch) {
  const uint8_t* const bytes = chunk.bytes;
  FastaCursor cursor{chunk.start, 0, 0};
  ptrdiff_t width = 0;
  bool isAscii = true;
  SequenceRow* row = rows;
  for (;; row++) {
    const FastaHeader header = readFastaHeader(chunk, cursor.input, tags, isAscii);
    row->start = static_cast<int32_t>(cursor.input);
    row->line = static_cast<int32_t>(cursor.line);
    if (row == rows + room || header.line.next > chunk.end || bytes[cursor.input] != '>') break;
    if (!header.isTagged && tags == Tags::kRequired) break;
    if (kStrategy == Strategy::kSkip && header.line.next != header.line.end + 1) break;
    cursor.output =
        kStrategy == Strategy::kSkip ? 0 : placeSequence(cursor.output, header.line.next - chunk.start);
    row->headerStart = static_cast<int32_t>(cursor.input + 1 + (header.isTagged ? kTagLength : 0));
    row->headerEnd = static_cast<int32_t>(header.line.end);
    row->sequenceStart = static_cast<int32_t>(cursor.output);
    cursor.input = header.line.next;
    cursor.line++;
    if (header.isTagged && kStrategy != Strategy::kScan) {
      const Tag& tag = header.tag;
      const ptrdiff_t end = cursor.input + tag.length + tag.lines;
      if (!fitsFasta(tag) || end > chunk.end) break;
      // This is what a tag is good for: the next header is fetched while this record is still being copied.
      for (ptrdiff_t at = 0; at < kPadding; at += kBlockSize) SEQLANE_PREFETCH(bytes + end + at);
      if (!unwrapByTag<kValidate, kStrategy>(bytes + cursor.input, tag, scratch + cursor.output)) break;
      cursor.advance(tag.length + tag.lines, tag.length, tag.lines);
    } else {
      unwrapBySearch<kValidate>(chunk, scratch, cursor, width);
    }
    row->sequenceEnd = static_cast<int32_t>(cursor.output);
    if (cursor.input == chunk.end ? !chunk.atEnd
                                  : bytes[cursor.input] != '>' || bytes[cursor.input - 1] != '\n')
      break;
  }
  closeRows(*row, row->start, row->line, isAscii);
  return row - rows;
}

template <bool kValidate>
constexpr decltype(&scanFastaRecords<false, Strategy::kScan>) kFastaScanners[] = {
    scanFastaRecords<kValidate, Strategy::kScan>, scanFastaRecords<kValidate, Strategy::kStripNewline>,
    scanFastaRecords<kValidate, Strategy::kSwar>, scanFastaRecords<kValidate, Strategy::kReadOnce>,
    scanFastaRecords<false, Strategy::kSkip>};

inline ptrdiff_t scanFasta(const Chunk& chunk, const SequenceRules& rules, SequenceRow* rows, ptrdiff_t room,
                           uint8_t* scratch) {
  const auto* const scanners = rules.validate ? kFastaScanners<true> : kFastaScanners<false>;
  return scanners[static_cast<int>(rules.strategy)](chunk, rules.tags, rows, room, scratch);
}
