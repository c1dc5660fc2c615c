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

SEQLANE_INLINE bool copyLines(const uint8_t* source, const Tag& tag, bool validate, uint8_t* target) {
  const ptrdiff_t width = tag.bytesPerLine - 1;
  ptrdiff_t left = tag.length;
  if (width <= kBlockSize) {
    const Mask region = lowBits(width);
    for (; left > width; left -= width, source += width + 1, target += width) {
      const Block block = Block::load(source);
      block.store(target);
      if (!isSequence(block, region, validate) || source[width] != '\n') return false;
    }
  }
  for (; left > width; left -= width, source += width + 1, target += width) {
    if (!copyLine(source, width, validate, target)) return false;
  }
  return copyLine(source, left, validate, target);
}

SEQLANE_INLINE bool unwrapByTag(const uint8_t* source, const Tag& tag, const SequenceRules& rules,
                                uint8_t* target) {
  if (tag.length == 0) return true;
  if (rules.strategy == Strategy::kReadOnce) return copyLines(source, tag, rules.validate, target);
  if (rules.strategy == Strategy::kSwar) return moveLinesDown(source, tag, rules.validate, target);
  return stripNewlines(source, tag, rules.validate, target);
}
