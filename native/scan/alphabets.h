// Which bytes may stand where. lib/core/alphabets.ts has the same sets.

SEQLANE_INLINE Mask letters(const Block& block) { return block.lowerCase().within('a', 'z'); }

// What a sequence may hold besides letters: with `validate` only `*-.`, else whatever can't break a record.
// '#' and '@' are left to the careful path, since a line that starts with one may not be sequence.
SEQLANE_INLINE Mask symbols(const Block& block, bool validate) {
  if (validate) return block.equal('*') | block.within('-', '.');
  return block.within('!', '~') &
         ~(block.equal('>') | block.equal(';') | block.equal('#') | block.equal('@'));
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

// The bytes that nearly all sequences consist of: letters, or without `validate` anything from 'A' to '~'.
// `rank` moves them to the top of the signed bytes, so that many blocks are proved by their `least` alone.
template <bool kValidate>
struct CommonLetters {
  static constexpr uint8_t kLowest = kValidate ? 'a' + (127 - 'z') : 'A' + (127 - '~');

  static SEQLANE_INLINE Block rank(const Block& block) {
    return kValidate ? block.lowerCase().plus(127 - 'z') : block.plus(127 - '~');
  }
};

SEQLANE_INLINE bool isQuality(Span span, uint8_t lowest) {
  Mask others = 0;
  for (ptrdiff_t at = 0; at < span.length; at += kBlockSize) {
    others |= ~Block::load(span.bytes + at).within(lowest, '~') & lowBits(span.length - at);
  }
  return others == 0;
}
