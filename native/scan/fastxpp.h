// The strategies that unwrap a FASTA sequence by its tag. Each gets `length + lines` bytes at `source`,
// and refuses unless they are sequence and LFs, laid out as the tag says.

inline bool stripNewlines(const uint8_t* source, const Tag& tag, bool validate, uint8_t* target) {
  const ptrdiff_t size = tag.length + tag.lines;
  ptrdiff_t lines = 0;
  for (ptrdiff_t at = 0; at < size; at += kBlockSize) {
    const Block block = Block::load(source + at);
    const Mask region = lowBits(size - at);
    const Mask lineFeeds = block.equal('\n') & region;
    if (!isSequence(block, region & ~lineFeeds, validate)) return false;
    storeWithout(block, source + at, lineFeeds, target + at - lines);
    lines += countBits(lineFeeds);
  }
  return lines == tag.lines && source[size - 1] == '\n' && source[size - 2] != '\n';
}

inline bool moveLinesDown(const uint8_t* source, const Tag& tag, bool validate, uint8_t* target) {
  const ptrdiff_t width = tag.bytesPerLine - 1;
  std::memcpy(target, source, static_cast<size_t>(tag.length + tag.lines));
  for (ptrdiff_t line = 0; line < tag.lines; line++) {
    const ptrdiff_t length = line + 1 < tag.lines ? width : tag.length - line * width;
    const uint8_t* const text = target + line * tag.bytesPerLine;
    if (text[length] != '\n') return false;
    std::memmove(target + line * width, text, static_cast<size_t>(length));
  }
  return isSequence({target, tag.length}, validate);
}

SEQLANE_INLINE bool copyLine(const uint8_t* source, ptrdiff_t length, bool validate, uint8_t* target) {
  for (ptrdiff_t at = 0; at < length; at += kBlockSize) {
    const Block block = Block::load(source + at);
    block.store(target + at);
    if (!isSequence(block, lowBits(length - at), validate)) return false;
  }
  return source[length] == '\n';
}

// For lines of any width and any letters.
SEQLANE_NOINLINE inline bool copyEachLine(const uint8_t* source, ptrdiff_t left, ptrdiff_t width,
                                          bool validate, uint8_t* target) {
  for (; left > width; left -= width, source += width + 1, target += width) {
    if (!copyLine(source, width, validate, target)) return false;
  }
  return copyLine(source, left, validate, target);
}

// For lines of common letters, with one proof for the record or for each stretch of a long one.
template <bool kValidate, int kBlocks>
SEQLANE_INLINE bool copyLines(const uint8_t* source, const Tag& tag, uint8_t* target) {
  using Copier = LineCopier<kValidate, kBlocks>;
  const ptrdiff_t width = tag.bytesPerLine - 1;
  const uint8_t* const lastLine = source + (tag.lines - 1) * tag.bytesPerLine;
  const uint8_t* const end = target + tag.length;
  const uint8_t* line = source;
  uint8_t* copy = target;
  do {
    Copier copier;
    const uint8_t* const stop = lastLine - line > kProofSize ? line + kProofSize : lastLine;
    for (; line < stop; line += tag.bytesPerLine, copy += width) {
      if (SEQLANE_UNLIKELY(line[width] != '\n')) return false;
      copier.copy(line, copy);
    }
    if (SEQLANE_UNLIKELY(copier.provedWidth() < width))
      return copyEachLine(source, tag.length, width, kValidate, target);
  } while (SEQLANE_UNLIKELY(line < lastLine));
  if (SEQLANE_UNLIKELY(Copier::copyOne(line, copy) < end - copy))
    return copyEachLine(line, end - copy, width, kValidate, copy);
  return line[end - copy] == '\n';
}

// Copies nothing. The last line is looked at, or a length that is a little too great could hide a short
// record.
SEQLANE_INLINE bool passLines(const uint8_t* source, const Tag& tag) {
  const ptrdiff_t lineFeed = tag.length + tag.lines - 1;
  return findByte(source, (tag.lines - 1) * tag.bytesPerLine, lineFeed + 1, '\n') == lineFeed;
}

template <bool kValidate, Strategy kStrategy>
SEQLANE_INLINE bool unwrapByTag(const uint8_t* source, const Tag& tag, uint8_t* target) {
  if (tag.length == 0) return true;
  if (kStrategy == Strategy::kSkip) return passLines(source, tag);
  if (kStrategy == Strategy::kSwar) return moveLinesDown(source, tag, kValidate, target);
  if (kStrategy == Strategy::kStripNewline) return stripNewlines(source, tag, kValidate, target);
  const ptrdiff_t width = tag.bytesPerLine - 1;
  if (width <= kBlockSize) return copyLines<kValidate, 1>(source, tag, target);
  if (width <= 2 * kBlockSize) return copyLines<kValidate, 2>(source, tag, target);
  return copyEachLine(source, tag.length, width, kValidate, target);
}
