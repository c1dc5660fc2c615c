// Second passes over a column of scanned rows, made only when a caller needs them.

SEQLANE_INLINE ptrdiff_t skipBlanks(Span span, ptrdiff_t at) {
  while (at < span.length && (span.bytes[at] == ' ' || span.bytes[at] == '\t')) at++;
  return at;
}

struct HeaderParts {
  ptrdiff_t id, idEnd, description;
};

SEQLANE_NOINLINE inline HeaderParts splitHeader(Span header) {
  const ptrdiff_t id = skipBlanks(header, 0);
  ptrdiff_t idEnd = id;
  for (int step = kBlockSize; step == kBlockSize && idEnd < header.length; idEnd += step) {
    const Block block = Block::load(header.bytes + idEnd);
    step = firstBit(block.equal(' ') | block.equal('\t') | ~lowBits(header.length - idEnd));
  }
  return {id, idEnd, skipBlanks(header, idEnd)};
}

// Writes four positions a header, at the headers' stride: the start and end of its id, and of its
// description.
inline void splitHeaders(const Spans& given, int32_t* names) {
  const Spans headers = given;
  for (ptrdiff_t index = 0; index < headers.count; index++, names += headers.stride) {
    const Span header = headers[index];
    // Most headers are a short id, with one space before any description.
    const ptrdiff_t gap =
        std::min<ptrdiff_t>(firstBit(Block::load(header.bytes).signedBelow('!')), header.length);
    const bool isBare = gap == header.length;
    const bool isUsual = isBare || (gap > 0 && header.bytes[gap] == ' ' && header.bytes[gap + 1] > ' ');
    const auto [id, idEnd, description] = isUsual ? HeaderParts{0, gap, gap + !isBare} : splitHeader(header);
    const ptrdiff_t start = header.bytes - headers.bytes;
    names[0] = static_cast<int32_t>(start + id);
    names[1] = static_cast<int32_t>(start + idEnd);
    names[2] = static_cast<int32_t>(start + description);
    names[3] = static_cast<int32_t>(start + header.length);
  }
}

// Appends spans to `target` from `offsets[0]` on, writing where each ends. Returns how many had room.
inline ptrdiff_t gather(const Spans& given, uint8_t* target, ptrdiff_t size, int32_t* offsets) {
  // A batch's memory is new, and in no cache.
  constexpr ptrdiff_t kAhead = 4096;
  const Spans spans = given;
  ptrdiff_t end = offsets[0];
  if (end < 0) return 0;
  for (ptrdiff_t index = 0; index < spans.count; index++) {
    const Span span = spans[index];
    if (span.length + kBlockSize <= size - end) {
      for (ptrdiff_t at = 0; at < span.length; at += kBlockSize) {
        SEQLANE_PREFETCH(target + std::min(end + at + kAhead, size));
        Block::load(span.bytes + at).store(target + end + at);
      }
    } else if (span.length > size - end) {
      return index;
    } else if (span.length > 0) {
      std::memmove(target + end, span.bytes, static_cast<size_t>(span.length));
    }
    end += span.length;
    offsets[index + 1] = static_cast<int32_t>(end);
  }
  return spans.count;
}
