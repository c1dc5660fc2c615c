// The edit layer for any CPU, and the reference for what each operation of such a layer means.
#include "edit/kernels.h"
#include "edit/tables.h"
#include "simd/common.h"

namespace seqlane::scalar::edit {

#include "simd/bits.h"

constexpr ptrdiff_t kWidth = 16;

// A comparison sets all bits of the lanes where it holds.
struct Vector {
  uint8_t lanes[kWidth];

  template <typename Value>
  static SEQLANE_INLINE Vector each(Value valueAt) {
    Vector result;
    for (int lane = 0; lane < kWidth; lane++) result.lanes[lane] = static_cast<uint8_t>(valueAt(lane));
    return result;
  }
  static SEQLANE_INLINE Vector all(int byte) {
    return each([=](int) { return byte; });
  }
  static SEQLANE_INLINE Vector load(const uint8_t* source) {
    return each([=](int at) { return source[at]; });
  }
  SEQLANE_INLINE void store(uint8_t* target) const { std::memcpy(target, lanes, sizeof lanes); }
  SEQLANE_INLINE Vector operator&(Vector other) const {
    return each([&](int at) { return lanes[at] & other.lanes[at]; });
  }
  SEQLANE_INLINE Vector operator|(Vector other) const {
    return each([&](int at) { return lanes[at] | other.lanes[at]; });
  }
  SEQLANE_INLINE Vector operator^(Vector other) const {
    return each([&](int at) { return lanes[at] ^ other.lanes[at]; });
  }
  SEQLANE_INLINE Vector operator+(Vector other) const {
    return each([&](int at) { return lanes[at] + other.lanes[at]; });
  }
  SEQLANE_INLINE Vector operator-(Vector other) const {
    return each([&](int at) { return lanes[at] - other.lanes[at]; });
  }
  SEQLANE_INLINE Vector equal(Vector other) const {
    return each([&](int at) { return lanes[at] == other.lanes[at] ? 0xff : 0; });
  }
  SEQLANE_INLINE Vector signedBelow(Vector other) const {
    return each([&](int at) {
      return static_cast<int8_t>(lanes[at]) < static_cast<int8_t>(other.lanes[at]) ? 0xff : 0;
    });
  }
  SEQLANE_INLINE Vector lesser(Vector other) const {
    return each([&](int at) { return std::min(lanes[at], other.lanes[at]); });
  }
  // For each two lanes, which are below `kPairPlaces`, the index of their first part among the pairs.
  SEQLANE_INLINE void storePairs(uint16_t* target) const {
    for (int lane = 0; lane < kWidth; lane += 2) {
      target[lane / 2] = static_cast<uint16_t>(2 * (lanes[lane] + kPairPlaces * lanes[lane + 1]));
    }
  }
  SEQLANE_INLINE Vector reversed() const {
    return each([&](int at) { return lanes[kWidth - 1 - at]; });
  }
  template <const LetterTable& kTable>
  SEQLANE_INLINE Vector byLetter() const {
    return each([&](int at) { return kTable.of(lanes[at]); });
  }
  // A bit for each lane of a comparison.
  SEQLANE_INLINE Mask mask() const {
    Mask bits = 0;
    for (int lane = 0; lane < kWidth; lane++) bits |= Mask{lanes[lane] != 0} << lane;
    return bits;
  }
  // Whether a comparison holds in any lane.
  SEQLANE_INLINE bool any() const { return sum() != 0; }
  SEQLANE_INLINE ptrdiff_t sum() const {
    int total = 0;
    for (const uint8_t lane : lanes) total += lane;
    return total;
  }
};

struct Pair {
  double first, second;

  static SEQLANE_INLINE Pair zero() { return {0, 0}; }
  static SEQLANE_INLINE Pair load(const double* source) { return {source[0], source[1]}; }
  SEQLANE_INLINE void store(double* target) const {
    target[0] = first;
    target[1] = second;
  }
  SEQLANE_INLINE Pair operator+(Pair other) const { return {first + other.first, second + other.second}; }
};

#include "edit/all.h"

}  // namespace seqlane::scalar::edit
