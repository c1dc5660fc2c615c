// Copies, forwards and reversed. None writes a byte outside its span: the neighbours are already in place.

template <size_t kSize>
SEQLANE_INLINE void copyEnds(const uint8_t* source, ptrdiff_t length, uint8_t* target) {
  std::memmove(target, source, kSize);
  std::memmove(target + length - kSize, source + length - kSize, kSize);
}

// Fewer than `kWidth` bytes.
SEQLANE_INLINE void copyShort(const uint8_t* source, ptrdiff_t length, uint8_t* target) {
  if (kWidth > 32 && length >= 32) return copyEnds<32>(source, length, target);
  if (kWidth > 16 && length >= 16) return copyEnds<16>(source, length, target);
  if (kWidth > 8 && length >= 8) return copyEnds<8>(source, length, target);
  if (length >= 4) return copyEnds<4>(source, length, target);
  if (length >= 2) return copyEnds<2>(source, length, target);
  if (length == 1) target[0] = source[0];
}

inline bool copyPieces(Span source, const Piece* pieces, ptrdiff_t count, Target target) {
  for (const Piece* piece = pieces; piece != pieces + count; piece++) {
    const ptrdiff_t start = piece->from, length = piece->length, place = piece->to;
    if (SEQLANE_UNLIKELY((start | length | place) < 0 || length > source.length - start ||
                         length >= target.size - place)) {
      return false;
    }
    const uint8_t* const from = source.bytes + start;
    uint8_t* const to = target.bytes + place;
    if (length < kWidth) {
      copyShort(from, length, to);
    } else {
      const ptrdiff_t last = length - kWidth;
      for (ptrdiff_t at = 0; at < last; at += kWidth) Vector::load(from + at).store(to + at);
      Vector::load(from + last).store(to + last);
    }
    to[length] = '\n';
  }
  return true;
}

template <bool kComplements>
SEQLANE_INLINE Vector loadReversed(const uint8_t* source) {
  const Vector bytes = Vector::load(source).reversed();
  return kComplements ? bytes ^ bytes.byLetter<kComplementFlips>() : bytes;
}

// Works from both ends and loads before it stores, so `target` may be `source`.
template <bool kComplements>
SEQLANE_INLINE void reverseFromEnds(const uint8_t* source, ptrdiff_t length, uint8_t* target) {
  for (; length >= kWidth; source += kWidth, target += kWidth, length -= 2 * kWidth) {
    const Vector front = loadReversed<kComplements>(source);
    loadReversed<kComplements>(source + length - kWidth).store(target);
    front.store(target + length - kWidth);
  }
  if (length <= 0) return;
  uint8_t middle[kWidth];
  loadReversed<kComplements>(source).store(middle);
  copyShort(middle + kWidth - length, length, target);
}

template <bool kComplements>
void reverseSpans(const Spans spans, uint8_t* target) {
  for (ptrdiff_t index = 0; index < spans.count; index++) {
    const Span span = spans[index];
    uint8_t* const to = target + (span.bytes - spans.bytes);
    if (span.length < kWidth || to == span.bytes) {
      reverseFromEnds<kComplements>(span.bytes, span.length, to);
      continue;
    }
    const ptrdiff_t last = span.length - kWidth;
    for (ptrdiff_t at = 0; at < last; at += kWidth)
      loadReversed<kComplements>(span.bytes + last - at).store(to + at);
    loadReversed<kComplements>(span.bytes).store(to + last);
  }
}

inline void reverse(const Spans& spans, uint8_t* target, bool complements) {
  return complements ? reverseSpans<true>(spans, target) : reverseSpans<false>(spans, target);
}
