// Each code word must be decoded to find the next, and a CPU spends most of that chain waiting for loads. So
// several lanes, which start at different places in one block, take their steps in turn on one thread.
#pragma once

#include "tables.h"

namespace seqlane::codec::inflate {

constexpr size_t kLanes = 4;
// The most tokens that a lane makes in one round.
constexpr size_t kLaneCapacity = 2048;
// From one lane's tokens to the next one's. The gap takes those that join them, and keeps the lanes' stores
// out of each other's cache sets.
constexpr size_t kLaneStride = kLaneCapacity + 208;
// Steps between two checks of the bounds, and how much input that takes at worst.
constexpr size_t kBatchSteps = 8;
constexpr size_t kBatchBits = kBatchSteps * kMaxTokenBits + 64;

struct Lane {
  size_t start;  // Positions are in bits.
  size_t goal;
  // Its result: the tokens before any stop, and where they end.
  size_t count;
  size_t end;
};

// One run of the lanes. It ends when all have reached their goals, but for those from the first that met a
// stop or the end of the input, or else when they are full.
struct Round {
  const Tables* tables;
  const uint8_t* bytes;
  size_t lastStart;  // The last position with kBatchBits after it. No lane starts later.
  Token* tokens;
  Lane lanes[kLanes];
  size_t running;  // The lanes from this one on have their results.
};

struct LaneRunner {
  void (*runOne)(Round&);
  void (*runAll)(Round&);
};

// The fastest that this CPU can run, and the one that any can. They give the same tokens.
const LaneRunner& fastestLaneRunner();
const LaneRunner& portableLaneRunner();

}  // namespace seqlane::codec::inflate
