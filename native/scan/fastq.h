// FASTQ records of four lines.
//
// Only the end of the header has to be searched for. A read is nearly always as long as the one before it,
// and its qualities always are, so those ends are guessed and then proved. The processor can go on to the
// next record while the proof is still under way.

// The bytes that end a run of bases or qualities: white space, control bytes, and what is not ASCII or not
// valid.
template <bool kValidate>
struct FastqStops {
  uint8_t lowestQuality;

  // Whether no stop comes within `length` bytes of the sequence, or of the qualities `distance` later.
  SEQLANE_INLINE bool bothStopAfter(const uint8_t* sequence, ptrdiff_t distance, ptrdiff_t length) const {
    using Letters = CommonLetters<true>;
    const ptrdiff_t last = length < kBlockSize ? 0 : length - kBlockSize;
    Block bases = rankBases(sequence + last);
    Block qualities = rankQualities(sequence + distance + last);
    // The last block overlaps the one before it, so only a short read needs a mask.
    for (ptrdiff_t at = 0; at < last; at += kBlockSize) {
      bases = bases.least(rankBases(sequence + at));
      qualities = qualities.least(rankQualities(sequence + distance + at));
    }
    if (!kValidate) return !isAnyBelow(bases.least(qualities), '!', length);
    return !isAnyBelow(bases, Letters::kLowest, length) &&
           !isAnyBelow(qualities, static_cast<uint8_t>(lowestQuality + 1), length);
  }

  static SEQLANE_INLINE Block rankBases(const uint8_t* source) {
    return kValidate ? CommonLetters<true>::rank(Block::load(source)) : Block::load(source);
  }
  static SEQLANE_INLINE Block rankQualities(const uint8_t* source) {
    return kValidate ? Block::load(source).plus(127 - '~') : Block::load(source);
  }
  static SEQLANE_INLINE bool isAnyBelow(const Block& block, uint8_t lowest, ptrdiff_t length) {
    if (length < kBlockSize) return (block.signedBelow(lowest) & lowBits(length)) != 0;
    return block.anySignedBelow(lowest);
  }
};

// Where a record's lines lie, counted from the start of its sequence.
struct FastqLayout {
  ptrdiff_t length;
  ptrdiff_t quality;
  ptrdiff_t next;
};

// Finds the layout of any record, with CRLF or a repeated title too. `next` is 0 if there is doubt.
template <bool kValidate>
SEQLANE_NOINLINE FastqLayout findFastqLayout(const uint8_t* sequence, ptrdiff_t left, Span header,
                                             bool ignoresTitles, FastqStops<kValidate> stops) {
  const ptrdiff_t separator = findByte(sequence, 0, left, '\n') + 1;
  if (separator >= left || sequence[separator] != '+') return {};
  const ptrdiff_t length = textEnd(sequence, separator - 1);
  const ptrdiff_t quality = findByte(sequence, separator, left, '\n') + 1;
  if (length < 0 || quality + length >= left) return {};
  const ptrdiff_t titleLength = textEnd(sequence, quality - 1) - separator - 1;
  if (titleLength > 0 && !ignoresTitles &&
      (titleLength != header.length ||
       std::memcmp(header.bytes, sequence + separator + 1, static_cast<size_t>(titleLength)) != 0)) {
    return {};
  }
  const ptrdiff_t lineFeed = quality + length + (sequence[quality + length] == '\r');
  if (lineFeed >= left || sequence[lineFeed] != '\n') return {};
  const bool isPlain = stops.bothStopAfter(sequence, quality, length) ||
                       (kValidate && isSequence({sequence, length}, true) &&
                        isQuality({sequence + quality, length}, stops.lowestQuality));
  return {length, quality, isPlain ? lineFeed + 1 : 0};
}

template <bool kValidate>
ptrdiff_t scanFastqRecords(const Chunk chunk, const SequenceRules rules, SequenceRow* rows, ptrdiff_t room) {
  const uint8_t* const bytes = chunk.bytes;
  const FastqStops<kValidate> stops{rules.lowestQuality};
  bool isAscii = true;
  ptrdiff_t start = chunk.start;
  ptrdiff_t length = 0;
  SequenceRow* row = rows;
  for (; row != rows + room && bytes[start] == '@'; row++) {
    const HeaderLine line = findHeaderLine<1>(bytes, start, chunk.end, isAscii);
    const uint8_t* const sequence = bytes + line.next;
    const ptrdiff_t left = chunk.end - line.next;
    // Such a first base is more likely a lost line.
    if (left <= 0 || sequence[0] == '@' || sequence[0] == '+') break;

    FastqLayout layout{length, length + 3, 2 * length + 4};
    if (SEQLANE_UNLIKELY(layout.next > left || std::memcmp(sequence + length, "\n+\n", 3) != 0 ||
                         sequence[layout.next - 1] != '\n' ||
                         !stops.bothStopAfter(sequence, layout.quality, length))) {
      layout = findFastqLayout(sequence, left, {bytes + start + 1, line.end - start - 1}, rules.ignoresTitles,
                               stops);
      if (layout.next == 0) break;
      length = layout.length;
    }

    ptrdiff_t headerStart = start + 1;
    if (SEQLANE_UNLIKELY(bytes[headerStart] == '`' || rules.tags == Tags::kRequired)) {
      Tag tag{};
      if (rules.tags != Tags::kIgnored && readTag(bytes, headerStart, line.end, tag)) {
        if (rules.strategy != Strategy::kScan && !fitsFastq(tag, length)) break;
        headerStart += kTagLength;
      } else if (rules.tags == Tags::kRequired) {
        break;
      }
    }
    row->start = static_cast<int32_t>(start);
    row->line = static_cast<int32_t>(4 * (row - rows));
    row->headerStart = static_cast<int32_t>(headerStart);
    row->headerEnd = static_cast<int32_t>(line.end);
    row->sequenceStart = static_cast<int32_t>(line.next);
    row->sequenceEnd = static_cast<int32_t>(line.next + length);
    row->qualityStart = static_cast<int32_t>(line.next + layout.quality);
    row->qualityEnd = static_cast<int32_t>(line.next + layout.quality + length);
    start = line.next + layout.next;
  }
  closeRows(*row, start, 4 * (row - rows), isAscii);
  return row - rows;
}

inline ptrdiff_t scanFastq(const Chunk& chunk, const SequenceRules& rules, SequenceRow* rows,
                           ptrdiff_t room) {
  return rules.validate ? scanFastqRecords<true>(chunk, rules, rows, room)
                        : scanFastqRecords<false>(chunk, rules, rows, room);
}
