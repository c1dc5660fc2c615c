// Which bytes may stand where. lib/core/alphabets.ts has the same sets.

SEQLANE_INLINE Mask letters(const Block& block) { return block.lowerCase().within('a', 'z'); }

// What a sequence may hold besides letters: with `validate` only `*-.`, else whatever can't break a record.
SEQLANE_INLINE Mask symbols(const Block& block, bool validate) {
  if (validate) return block.equal('*') | block.within('-', '.');
  return block.within('!', '~') & ~block.equal('>') & ~block.equal(';');
}

// Whether the `region` of a block is all sequence. Letters are tried first, as most blocks hold nothing else.
SEQLANE_INLINE bool isSequence(const Block& block, Mask region, bool validate) {
  const Mask others = region & ~letters(block);
  return others == 0 || (others & ~symbols(block, validate)) == 0;
}

SEQLANE_INLINE bool isSequence(Span span, bool validate) {
  for (ptrdiff_t at = 0; at < span.length; at += kBlockSize) {
    if (!isSequence(Block::load(span.bytes + at), lowBits(span.length - at), validate)) return false;
  }
  return true;
}

SEQLANE_INLINE bool isQuality(Span span, uint8_t lowest) {
  Mask others = 0;
  for (ptrdiff_t at = 0; at < span.length; at += kBlockSize) {
    others |= ~Block::load(span.bytes + at).within(lowest, '~') & lowBits(span.length - at);
  }
  return others == 0;
}
