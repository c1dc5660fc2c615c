// Two doubles. Wider vectors would need a gather, which is slower than a load for each.
struct Pair {
  __m128d parts;

  static SEQLANE_INLINE Pair zero() { return {_mm_setzero_pd()}; }
  static SEQLANE_INLINE Pair load(const double* source) { return {_mm_loadu_pd(source)}; }
  SEQLANE_INLINE void store(double* target) const { _mm_storeu_pd(target, parts); }
  SEQLANE_INLINE Pair operator+(Pair other) const { return {_mm_add_pd(parts, other.parts)}; }
};
