// The second phase: tokens to bytes, in order.
#pragma once

#include "bits.h"
#include "token.h"

namespace seqlane::codec::inflate {

// Bytes from `next` to `end` may be overwritten with anything; none outside are.
struct Output {
  const uint8_t* start;  // How far back a match may reach.
  uint8_t* next;
  uint8_t* end;

  size_t room() const { return static_cast<size_t>(end - next); }
  size_t history() const { return static_cast<size_t>(next - start); }
};

// Moves `next` and the output past the tokens that it copies. Returns kGoOn after the last; kFull at one that
// doesn't fit; kInvalid at a match that reaches too far back.
Progress copyTokens(const Token*& next, const Token* end, Output& output);

}  // namespace seqlane::codec::inflate
