// Passes that say how many rows, from the first, need no closer look.

// The first `count` lanes, of at most `kWidth`.
SEQLANE_INLINE Vector firstLanes(ptrdiff_t count) { return Vector::load(kLaneRamp.bytes + 64 - count); }

// The lanes that `test` sets anywhere in a span. The last load overlaps the one before, and so needs no mask.
template <typename Test>
SEQLANE_INLINE Vector anywhere(Span span, Test test) {
  if (SEQLANE_UNLIKELY(span.length < kWidth)) return test(span.bytes) & firstLanes(span.length);
  const uint8_t* const last = span.bytes + span.length - kWidth;
  Vector found = test(last);
  for (const uint8_t* at = span.bytes; at < last; at += kWidth) found = found | test(at);
  return found;
}

// Finds bytes that are not from `lowest` to '~'. Adding 1 makes all above '~' negative, or 0.
struct Outside {
  uint8_t lowest;
  SEQLANE_INLINE Vector operator()(const uint8_t* at) const {
    return (Vector::load(at) + Vector::all(1)).signedBelow(Vector::all(lowest + 1));
  }
};

struct Equal {
  uint8_t byte;
  SEQLANE_INLINE Vector operator()(const uint8_t* at) const {
    return Vector::load(at).equal(Vector::all(byte));
  }
};

// '#', '+' and '@' may be written, but not at the start of every line, so they are left to the caller.
SEQLANE_NOINLINE bool isSequenceWithSymbols(Span span) {
  Vector bad = anywhere(span, Outside{'!'});
  for (const char symbol : {'>', ';', '#', '+', '@'})
    bad = bad | anywhere(span, Equal{static_cast<uint8_t>(symbol)});
  return !bad.any();
}

SEQLANE_NOINLINE bool isCopyable(Span sequence, Span quality) {
  return (!anywhere(sequence, Outside{'A'}).any() || isSequenceWithSymbols(sequence)) &&
         !anywhere(quality, Outside{'!'}).any();
}

// Finds what is no letter, and what is no quality, in `length` bytes of each, which are at least `kWidth`.
// One loop serves both, and keeps only the least of the bytes, moved so that their range ends at 255.
SEQLANE_INLINE Vector unusual(const uint8_t* sequence, const uint8_t* quality, ptrdiff_t length) {
  const Vector shift = Vector::all(255 - '~');
  const ptrdiff_t last = length - kWidth;
  Vector letters = Vector::load(sequence + last) + shift, scores = Vector::load(quality + last) + shift;
  for (ptrdiff_t at = 0; at < last; at += kWidth) {
    letters = letters.lesser(Vector::load(sequence + at) + shift);
    scores = scores.lesser(Vector::load(quality + at) + shift);
  }
  const Vector top = Vector::all(0x80);
  return (letters ^ top).signedBelow(Vector::all('A' + 1)) | (scores ^ top).signedBelow(Vector::all('!' + 1));
}

inline ptrdiff_t countCopyable(const Records& given) {
  const Records records = given;
  for (ptrdiff_t index = 0; index < records.headers.count; index++) {
    const Span header = records.headers[index], sequence = records.sequences[index];
    // Without qualities the sequence stands in for them, and passes wherever it passes as itself.
    const Span quality = records.qualities.count > 0 ? records.qualities[index] : sequence;
    if (SEQLANE_UNLIKELY(header.bytes[0] == '`' && header.length > 0)) return index;
    // A scanned header can't hold an LF.
    const Vector breaks = anywhere(header, Equal{'\r'});
    if (SEQLANE_UNLIKELY(sequence.length < kWidth || quality.length != sequence.length ||
                         (breaks | unusual(sequence.bytes, quality.bytes, sequence.length)).any()) &&
        (breaks.any() || !isCopyable(sequence, quality))) {
      return index;
    }
  }
  return records.headers.count;
}

inline ptrdiff_t countScored(const Spans& given, uint8_t lowest) {
  const Spans qualities = given;
  ptrdiff_t count = 0;
  while (count < qualities.count && !anywhere(qualities[count], Outside{lowest}).any()) count++;
  return count;
}

// Finds "M?:?:", which few headers have unless they have a tag.
struct LikeTag {
  SEQLANE_INLINE Vector operator()(const uint8_t* at) const {
    return Equal{'M'}(at)&Equal{':'}(at + 2) & Equal{':'}(at + 4);
  }
};

SEQLANE_NOINLINE bool hasModificationTag(Span header) {
  for (ptrdiff_t at = 1; at + 5 <= header.length; at++) {
    const uint8_t* const tag = header.bytes + at;
    if (tag[0] != 'M' || (tag[-1] != ' ' && tag[-1] != '\t') || tag[2] != ':' || tag[4] != ':') continue;
    if (((tag[1] | 0x20) == 'm' && tag[3] == 'Z') || ((tag[1] | 0x20) == 'l' && tag[3] == 'B')) return true;
  }
  return false;
}

inline ptrdiff_t countUntagged(const Spans& given) {
  const Spans headers = given;
  for (ptrdiff_t index = 0; index < headers.count; index++) {
    const Span header = headers[index];
    if (SEQLANE_UNLIKELY(anywhere(header, LikeTag{}).any()) && hasModificationTag(header)) return index;
  }
  return headers.count;
}

inline bool isField(Span text, Field field) {
  if (field == Field::kSequence) return !anywhere(text, Outside{'A'}).any() || isSequenceWithSymbols(text);
  if (field != Field::kDescription) return !anywhere(text, Outside{'!'}).any();
  return !anywhere(text, Outside{' '}).any() && (text.length == 0 || text.bytes[0] != ' ');
}
