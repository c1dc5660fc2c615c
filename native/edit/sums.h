// Sums over a read: of error probabilities, and of letters.

// A probability's two parts have 36 bits each, so this many add up without rounding, in any order. That is
// why every layer gives the same bits.
constexpr ptrdiff_t kExactBases = 65536;

SEQLANE_INLINE Vector placesOf(const uint8_t* quality) {
  return (Vector::load(quality) - Vector::all('!')).lesser(Vector::all(kPairPlaces - 2));
}

// Vectors turn each two qualities into their place in `pairs`, which leaves one load and one sum for both.
SEQLANE_INLINE Pair sumExactly(const uint8_t* quality, ptrdiff_t length, const double* pairs) {
  constexpr ptrdiff_t kStretch = 512;
  // An addition takes several cycles, so four run side by side.
  Pair first = Pair::zero(), second = first, third = first, fourth = first;
  for (; length > 0; length -= kStretch, quality += kStretch) {
    const ptrdiff_t count = std::min(length, kStretch);
    uint16_t places[kStretch / 2];
    ptrdiff_t at = 0;
    for (; at + kWidth < count; at += kWidth) placesOf(quality + at).storePairs(places + at / 2);
    const Vector past = Vector::all(kPairPlaces - 1);
    (((placesOf(quality + at) ^ past) & firstLanes(count - at)) ^ past).storePairs(places + at / 2);
    for (const uint16_t* place = places; place < places + (count + 1) / 2; place += 4) {
      first = first + Pair::load(pairs + place[0]);
      second = second + Pair::load(pairs + place[1]);
      third = third + Pair::load(pairs + place[2]);
      fourth = fourth + Pair::load(pairs + place[3]);
    }
  }
  return (first + second) + (third + fourth);
}

inline void sumErrors(const Spans& given, const double* probabilities, Answers answers) {
  const Spans qualities = given;
  for (ptrdiff_t index = 0; index < qualities.count; index++) {
    const Span quality = qualities[index];
    Pair sum = Pair::zero();
    for (ptrdiff_t at = 0; at < quality.length; at += kExactBases) {
      sum = sum + sumExactly(quality.bytes + at, std::min(kExactBases, quality.length - at),
                             probabilities + kPairsStart);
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
