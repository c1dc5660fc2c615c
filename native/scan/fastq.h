// FASTQ records of four lines.

// Fills `row` from the four line ends of the record at `start`, if there is no doubt about it.
template <bool kOnlyStructure>
SEQLANE_INLINE bool readFastq(const uint8_t* bytes, ptrdiff_t start, const int32_t* ends,
                              const SequenceRules& rules, SequenceRow& row) {
  const ptrdiff_t sequenceStart = ends[0] + 1;
  const ptrdiff_t separator = ends[1] + 1;
  const ptrdiff_t qualityStart = ends[2] + 1;
  if (bytes[start] != '@' || bytes[separator] != '+') return false;
  // Such a first base is more likely a lost line.
  if (bytes[sequenceStart] == '@' || bytes[sequenceStart] == '+') return false;

  ptrdiff_t headerStart = start + 1;
  const ptrdiff_t headerEnd = textEnd(bytes, ends[0]);
  const ptrdiff_t length = textEnd(bytes, ends[1]) - sequenceStart;
  if (textEnd(bytes, ends[3]) - qualityStart != length) return false;
  // Blanks at the end of a line are not data.
  if ((bytes[sequenceStart + length - 1] <= ' ' || bytes[qualityStart + length - 1] <= ' ') && length != 0) {
    return false;
  }

  if (qualityStart - separator != 2) {
    const ptrdiff_t titleLength = textEnd(bytes, ends[2]) - separator - 1;
    if (titleLength > 0 &&
        (titleLength != headerEnd - headerStart ||
         std::memcmp(bytes + headerStart, bytes + separator + 1, static_cast<size_t>(titleLength)) != 0)) {
      return false;
    }
  }
  if (kOnlyStructure) {
    if (bytes[headerStart] == '`' && rules.tags != Tags::kIgnored) return false;
  } else {
    Tag tag{};
    if (rules.tags != Tags::kIgnored && readTag(bytes, headerStart, headerEnd, tag)) {
      if (rules.strategy != Strategy::kScan && !fitsFastq(tag, length)) return false;
      headerStart += kTagLength;
    } else if (rules.tags == Tags::kRequired) {
      return false;
    }
    if (rules.validate && !(isSequence({bytes + sequenceStart, length}, true) &&
                            isQuality({bytes + qualityStart, length}, rules.lowestQuality))) {
      return false;
    }
  }
  row.headerStart = static_cast<int32_t>(headerStart);
  row.headerEnd = static_cast<int32_t>(headerEnd);
  row.sequenceStart = static_cast<int32_t>(sequenceStart);
  row.sequenceEnd = static_cast<int32_t>(sequenceStart + length);
  row.qualityStart = static_cast<int32_t>(qualityStart);
  row.qualityEnd = static_cast<int32_t>(qualityStart + length);
  return true;
}

template <bool kOnlyStructure>
ptrdiff_t scanFastqRecords(const Chunk chunk, const SequenceRules rules, SequenceRow* rows, ptrdiff_t room) {
  // Up to three line ends of an unfinished record are carried from one stretch to the next.
  int32_t ends[3 + kStretchRoom];
  ptrdiff_t carried = 0;
  ptrdiff_t count = 0;
  rows[0].start = static_cast<int32_t>(chunk.start);
  rows[0].line = 0;
  ptrdiff_t start = chunk.start;
  for (ptrdiff_t at = chunk.start; at < chunk.end;) {
    const int32_t* const last = findLineEnds(chunk, at, ends + carried);
    const int32_t* next = ends;
    for (; last - next >= 4; next += 4) {
      if (count == room || !readFastq<kOnlyStructure>(chunk.bytes, start, next, rules, rows[count]))
        return count;
      start = next[3] + 1;
      count++;
      rows[count].start = static_cast<int32_t>(start);
      rows[count].line = static_cast<int32_t>(4 * count);
    }
    carried = last - next;
    for (ptrdiff_t index = 0; index < 3; index++) ends[index] = next[index];
  }
  return count;
}

inline ptrdiff_t scanFastq(const Chunk& chunk, const SequenceRules& rules, SequenceRow* rows,
                           ptrdiff_t room) {
  const bool startsTagged = chunk.bytes[chunk.start + 1] == '`' && rules.tags != Tags::kIgnored;
  if (rules.validate || rules.tags == Tags::kRequired || startsTagged) {
    return scanFastqRecords<false>(chunk, rules, rows, room);
  }
  return scanFastqRecords<true>(chunk, rules, rows, room);
}
