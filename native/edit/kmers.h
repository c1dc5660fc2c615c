// A read's k-mers. Vectors turn letters into codes and find the other letters; the k-mers then roll over
// each run of bases without a branch.

template <typename Kmer, bool kCanonical>
ptrdiff_t rollKmers(Span sequence, int k, uint8_t* const target) {
  const uint64_t mask = ~uint64_t{0} >> (64 - 2 * k);
  const uint64_t top = uint64_t{1} << (2 * k - 2);
  const uint64_t complements[] = {3 * top, 2 * top, top, 0};
  uint64_t forward = 0, backward = 0;
  uint8_t* next = target;
  // The position at which the next whole window ends.
  ptrdiff_t whole = k - 1;
  for (ptrdiff_t start = 0; start < sequence.length; start += kWidth) {
    const Vector letters = Vector::load(sequence.bytes + start).byLetter<kBaseCodes>();
    const Mask others = letters.equal(Vector::all(0)).mask();
    uint8_t codes[kWidth];
    (letters & Vector::all(3)).store(codes);
    const auto roll = [&](ptrdiff_t at) {
      forward = forward * 4 + codes[at];
      backward = backward >> 2 | complements[codes[at]];
      return static_cast<Kmer>(kCanonical && backward < (forward & mask) ? backward : forward & mask);
    };
    const ptrdiff_t count = std::min(kWidth, sequence.length - start);
    for (ptrdiff_t at = 0; at < count; at++) {
      const ptrdiff_t end = std::min(count, at + firstBit(others >> at));
      for (const ptrdiff_t filled = std::min(end, whole - start); at < filled; at++) roll(at);
      for (; at < end; at++, next += sizeof(Kmer)) {
        const Kmer kmer = roll(at);
        std::memcpy(next, &kmer, sizeof kmer);
      }
      if (end < count) whole = start + end + k;
    }
  }
  return (next - target) / static_cast<ptrdiff_t>(sizeof(Kmer));
}

inline ptrdiff_t listKmers(Span sequence, int k, bool canonical, uint8_t* target) {
  if (k <= 16)
    return (canonical ? rollKmers<uint32_t, true> : rollKmers<uint32_t, false>)(sequence, k, target);
  return (canonical ? rollKmers<uint64_t, true> : rollKmers<uint64_t, false>)(sequence, k, target);
}
