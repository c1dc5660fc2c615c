#include "copy.h"

namespace seqlane::codec::inflate {
namespace {

// Nearly every token makes at most a piece, and is copied as if it made exactly one.
constexpr size_t kPieceSize = 16;
// Longer ones go in groups of pieces: a wrong guess of a loop's end costs more than some wasted stores.
constexpr size_t kGroupSize = 4 * kPieceSize;
// The most that copying a token in this way writes.
constexpr size_t kMaxWritten = kMaxLength + kGroupSize;
static_assert(kPieceSize <= kTokenPadding * sizeof(Token));

struct Piece {
  uint8_t bytes[kPieceSize];

  static SEQLANE_INLINE Piece load(const uint8_t* source) {
    Piece piece;
    std::memcpy(&piece, source, kPieceSize);
    return piece;
  }
  SEQLANE_INLINE void store(uint8_t* target) const { std::memcpy(target, this, kPieceSize); }
};

// Hides a value from the optimiser, which would else turn a choice of values into a branch.
SEQLANE_INLINE uintptr_t opaque(uintptr_t value) {
#ifdef __GNUC__
  __asm__("" : "+r"(value));
#endif
  return value;
}

// Stores `piece` every `step` bytes. Each store spoils only bytes that the next one writes.
SEQLANE_INLINE void repeat(Piece piece, size_t step, uint8_t* target, const uint8_t* end) {
  do {
    for (size_t index = 0; index < kGroupSize / kPieceSize; index++, target += step) piece.store(target);
  } while (target < end);
}

// A match that is long, or that overlaps itself.
SEQLANE_INLINE void copyInPieces(uint8_t* target, size_t distance, size_t length) {
  const uint8_t* const end = target + length;
  if (distance >= kPieceSize) {
    do {
      for (size_t at = 0; at < kGroupSize; at += kPieceSize)
        Piece::load(target + at - distance).store(target + at);
      target += kGroupSize;
    } while (target < end);
  } else if (distance == 1) {
    Piece run;
    std::memset(&run, target[-1], kPieceSize);
    repeat(run, kPieceSize, target, end);
  } else {
    repeat(Piece::load(target - distance), distance, target, end);
  }
}

// Copies until `end`, which leaves room for kMaxWritten bytes a token. Stops at a match that reaches too far.
template <bool kMayReachTooFar>
const Token* copyFreely(const Token* next, const Token* end, Output& output) {
  const uint8_t* const start = output.start;
  uint8_t* target = output.next;
  for (; next < end; next++) {
    const Token token = *next;
    const size_t length = statedLengthOf(token);
    const bool isLiteral = token & kLiteralFlag;
    if (kMayReachTooFar) {
      const size_t distance = valueOf(token) & (Token{isLiteral} - 1);
      if (SEQLANE_UNLIKELY(distance > static_cast<size_t>(target - start))) break;
    }
    // Literals are copied out of their token, so that one path serves both kinds.
    const uintptr_t here = reinterpret_cast<uintptr_t>(target);
    const uintptr_t literals = reinterpret_cast<uintptr_t>(next) + kValueShift / 8;
    const uintptr_t match = opaque(here - valueOf(token));
    const uintptr_t source = opaque(isLiteral ? literals : match);
    if (SEQLANE_UNLIKELY(length > kPieceSize || here - source < length)) {
      copyInPieces(target, valueOf(token), lengthOf(token));
      target += lengthOf(token);
    } else {
      Piece::load(reinterpret_cast<const uint8_t*>(source)).store(target);
      target += length;
    }
  }
  output.next = target;
  return next;
}

Progress copyExactly(Token token, Output& output) {
  const size_t length = lengthOf(token);
  const bool isLiteral = token & kLiteralFlag;
  if (!isLiteral && valueOf(token) > output.history()) return Progress::kInvalid;
  if (length > output.room()) return Progress::kFull;
  for (size_t index = 0; index < length; index++, output.next++) {
    *output.next =
        isLiteral ? static_cast<uint8_t>(valueOf(token) >> 8 * index) : *(output.next - valueOf(token));
  }
  return Progress::kGoOn;
}

}  // namespace

Progress copyTokens(const Token*& next, const Token* end, Output& output) {
  while (next < end) {
    const size_t count = std::min(static_cast<size_t>(end - next), output.room() / kMaxWritten);
    const Token* const reached = output.history() < kWindowSize
                                     ? copyFreely<true>(next, next + count, output)
                                     : copyFreely<false>(next, next + count, output);
    if (reached > next) {
      next = reached;
      continue;
    }
    const Progress progress = copyExactly(*next, output);
    if (progress != Progress::kGoOn) return progress;
    next++;
  }
  return Progress::kGoOn;
}

}  // namespace seqlane::codec::inflate
