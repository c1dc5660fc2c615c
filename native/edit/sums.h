// Sums over a read: of error probabilities, and of letters.

// A probability's two parts have 36 bits each, so this many add up without rounding, in any order. That is
// why every layer gives the same bits.
constexpr ptrdiff_t kExactBases = 65536;

SEQLANE_INLINE Pair sumExactly(const uint8_t* quality, ptrdiff_t length, const double* probabilities) {
  // An addition takes several cycles, so four run side by side.
  Pair first = Pair::zero(), second = first, third = first, fourth = first;
  ptrdiff_t at = 0;
  for (; at + 4 <= length; at += 4) {
    uint32_t word;
    std::memcpy(&word, quality + at, sizeof word);
    first = first + Pair::load(probabilities + 2 * (word & 0xff));
    second = second + Pair::load(probabilities + 2 * (word >> 8 & 0xff));
    third = third + Pair::load(probabilities + 2 * (word >> 16 & 0xff));
    fourth = fourth + Pair::load(probabilities + 2 * (word >> 24));
  }
  for (; at < length; at++) first = first + Pair::load(probabilities + 2 * quality[at]);
  return (first + second) + (third + fourth);
}

inline void sumErrors(const Spans& given, const double* probabilities, Answers answers) {
  const Spans qualities = given;
  for (ptrdiff_t index = 0; index < qualities.count; index++) {
    const Span quality = qualities[index];
    Pair sum = Pair::zero();
    for (ptrdiff_t at = 0; at < quality.length; at += kExactBases) {
      sum = sum + sumExactly(quality.bytes + at, std::min(kExactBases, quality.length - at), probabilities);
    }
    sum.store(answers.values + index * answers.step);
  }
}

// One byte to look for, in either case if it is a letter.
struct Sought {
  Vector byte, caseBit;

  static SEQLANE_INLINE Sought of(uint8_t byte) {
    return {Vector::all(byte), Vector::all(kCaseBit.of(byte))};
  }
  SEQLANE_INLINE Vector in(Vector bytes) const { return (bytes | caseBit).equal(byte); }
};

SEQLANE_INLINE ptrdiff_t countEither(Span span, const Sought& one, const Sought& other) {
  // A lane counts to 255.
  constexpr ptrdiff_t kStretch = 255 * kWidth;
  ptrdiff_t total = 0;
  for (ptrdiff_t start = 0; start < span.length; start += kStretch) {
    const ptrdiff_t end = std::min(span.length, start + kStretch);
    Vector counts = Vector::all(0);
    ptrdiff_t at = start;
    for (; at + kWidth < end; at += kWidth) {
      const Vector bytes = Vector::load(span.bytes + at);
      counts = counts - (one.in(bytes) | other.in(bytes));
    }
    const Vector bytes = Vector::load(span.bytes + at);
    total += (counts - ((one.in(bytes) | other.in(bytes)) & firstLanes(end - at))).sum();
  }
  return total;
}

// Takes two letters a pass, which stay in registers.
inline void countLetters(const Spans& given, Span letters, Answers answers) {
  const Spans sequences = given;
  for (ptrdiff_t index = 0; index < sequences.count; index++) answers.values[index * answers.step] = 0;
  for (ptrdiff_t letter = 0; letter < letters.length; letter += 2) {
    const Sought one = Sought::of(letters.bytes[letter]);
    const Sought other = Sought::of(letters.bytes[std::min(letter + 1, letters.length - 1)]);
    for (ptrdiff_t index = 0; index < sequences.count; index++) {
      answers.values[index * answers.step] += static_cast<double>(countEither(sequences[index], one, other));
    }
  }
}
