// The first position of a text or a motif. Each lane tries one position.

SEQLANE_INLINE bool startsWith(const uint8_t* bytes, Span text) {
  ptrdiff_t at = 0;
  while (at < text.length && (bytes[at] | kCaseBit.of(bytes[at])) == text.bytes[at]) at++;
  return at == text.length;
}

SEQLANE_INLINE ptrdiff_t firstText(Span sequence, Span text) {
  // With four letters, four probes leave one position in 256 to be compared.
  const ptrdiff_t last = text.length - 1, early = last / 3, late = last - early;
  const Sought probes[] = {Sought::of(text.bytes[0]), Sought::of(text.bytes[early]),
                           Sought::of(text.bytes[late]), Sought::of(text.bytes[last])};
  const ptrdiff_t positions = sequence.length - last;
  for (ptrdiff_t start = 0; start < positions; start += kWidth) {
    const uint8_t* const at = sequence.bytes + start;
    const Vector likely = probes[0].in(Vector::load(at)) & probes[1].in(Vector::load(at + early)) &
                          probes[2].in(Vector::load(at + late)) & probes[3].in(Vector::load(at + last));
    for (Mask lanes = likely.mask() & lowBits(positions - start); lanes != 0;
         lanes = withoutFirstBit(lanes)) {
      if (startsWith(at + firstBit(lanes), text)) return start + firstBit(lanes);
    }
  }
  return -1;
}

inline void findText(const Spans& given, Span text, Answers answers) {
  const Spans sequences = given;
  for (ptrdiff_t index = 0; index < sequences.count; index++) {
    answers.values[index * answers.step] = static_cast<double>(firstText(sequences[index], text));
  }
}

// The lanes count mismatches among this many of a motif's bases, which a signed byte can hold.
constexpr ptrdiff_t kLaneBases = 126;
// How many positions of a read are turned into bits at a time.
constexpr ptrdiff_t kPositions = 1024;

class MotifSearch {
 public:
  explicit MotifSearch(const Motif& motif)
      : motif_(motif), leading_(std::min(motif.bases.length, kLaneBases)) {
    for (ptrdiff_t index = 0; index < leading_; index++)
      bases_[index] = Vector::all(motif.bases.bytes[index]);
    while (shortest_ < motif.bases.length && motif.allowed[shortest_] < 0) shortest_++;
  }

  SEQLANE_INLINE ptrdiff_t first(Span sequence) {
    const ptrdiff_t positions = sequence.length - shortest_ + 1;
    const int32_t most = std::clamp<int32_t>(motif_.allowed[motif_.bases.length], 0, kLaneBases);
    const Vector tooMany = Vector::all(most + 1);
    for (ptrdiff_t start = 0; start < positions; start += kPositions) {
      encode({sequence.bytes + start, std::min(sequence.length - start, kPositions + leading_)});
      for (ptrdiff_t at = 0; at < std::min(kPositions, positions - start); at += kWidth) {
        const Vector mismatches = countMismatches(bits_ + at, tooMany);
        Mask lanes = mismatches.signedBelow(tooMany).mask() & lowBits(positions - start - at);
        if (lanes == 0) continue;
        uint8_t counts[kWidth];
        mismatches.store(counts);
        for (; lanes != 0; lanes = withoutFirstBit(lanes)) {
          const ptrdiff_t position = start + at + firstBit(lanes);
          if (matches(sequence, position, counts[firstBit(lanes)])) return position;
        }
      }
    }
    return -1;
  }

 private:
  // What lies past the read's end matches every base, so only the overlap has mismatches.
  SEQLANE_INLINE void encode(Span part) {
    for (ptrdiff_t at = 0; at < part.length; at += kWidth) {
      (Vector::load(part.bytes + at).byLetter<kBaseBits>() ^ Vector::all(kOtherLetter)).store(bits_ + at);
    }
    for (ptrdiff_t at = 0; at < leading_ + kWidth; at += kWidth)
      Vector::all(0xff).store(bits_ + part.length + at);
  }

  SEQLANE_INLINE Vector countMismatches(const uint8_t* bits, Vector tooMany) const {
    // Most lanes are lost within a few bases, but to ask more often would cost more than it saves.
    constexpr ptrdiff_t kBetweenLooks = 8;
    const Vector zero = Vector::all(0);
    Vector counts = zero;
    ptrdiff_t index = 0;
    for (; index + kBetweenLooks <= leading_; index += kBetweenLooks) {
      for (ptrdiff_t step = 0; step < kBetweenLooks; step++) {
        counts = counts - (Vector::load(bits + index + step) & bases_[index + step]).equal(zero);
      }
      if (!counts.signedBelow(tooMany).any()) return counts;
    }
    for (; index < leading_; index++)
      counts = counts - (Vector::load(bits + index) & bases_[index]).equal(zero);
    return counts;
  }

  SEQLANE_INLINE bool matches(Span sequence, ptrdiff_t position, ptrdiff_t mismatches) const {
    const ptrdiff_t overlap = std::min(motif_.bases.length, sequence.length - position);
    const ptrdiff_t allowed = motif_.allowed[overlap];
    for (ptrdiff_t index = leading_; index < overlap && mismatches <= allowed; index++) {
      const int bits = kBaseBits.of(sequence.bytes[position + index]) ^ kOtherLetter;
      mismatches += (bits & motif_.bases.bytes[index]) == 0;
    }
    return mismatches <= allowed;
  }

  Vector bases_[kLaneBases];
  uint8_t bits_[kPositions + 2 * (kLaneBases + kWidth)];
  const Motif motif_;
  const ptrdiff_t leading_;
  ptrdiff_t shortest_ = 1;
};

inline void findMotif(const Spans& given, const Motif& motif, Answers answers) {
  const Spans sequences = given;
  MotifSearch search(motif);
  for (ptrdiff_t index = 0; index < sequences.count; index++) {
    answers.values[index * answers.step] = static_cast<double>(search.first(sequences[index]));
  }
}
