// The hot step, and the loop around it. Included once for each instruction set, so it has no guard. The
// includer gives `keepBits(bits, entry)`: as many of the low bits as a second entry's low byte says.

// Decodes the token at `position`, which starts `bits`, without a branch unless it is rare.
SEQLANE_INLINE void step(Round& round, const Tables& tables, uint64_t bits, size_t& position, Token* target) {
  const Token first = tables.first[lowBits(bits, Tables::kFirstBits)];
  bits >>= bitCountOf(first);
  const Tables::Second& second = tables.second[Tables::secondIndex(first, bits)];
  Token sum = first + second.addend;
  Token token = sum + keepBits(static_cast<uint32_t>(bits), second.addend) * second.factor;
  if (SEQLANE_UNLIKELY(token & Tables::kRare)) sum = token = rareStep(round, position, target);
  *target = token;
  position += bitCountOf(sum);
}

template <size_t... kLane>
void runLanes(Round& round, std::index_sequence<kLane...>) {
  const Tables& tables = *round.tables;
  const uint8_t* const bytes = round.bytes;
  // Indexed only by constants, so that they stay in registers.
  size_t positions[] = {round.lanes[kLane].start...};
  round.running = sizeof...(kLane);
  Token* target = round.tokens;
  for (;;) {
    for (const Token* const end = target + kBatchSteps; target < end; target++) {
      const uint64_t bits[] = {loadBits(bytes, positions[kLane])...};
      (step(round, tables, bits[kLane], positions[kLane], target + kLane * kLaneStride), ...);
    }
    if (SEQLANE_UNLIKELY(((positions[kLane] > round.lastStart) || ...))) {
      ((positions[kLane] = keptInside(round, positions[kLane], target + kLane * kLaneStride)), ...);
    }
    if (((kLane >= round.running || positions[kLane] >= round.lanes[kLane].goal) && ...)) break;
    if (target == round.tokens + kLaneCapacity) break;
  }
  const size_t count = static_cast<size_t>(target - round.tokens);
  (settle(round, kLane, count, positions[kLane]), ...);
}

void runOne(Round& round) { runLanes(round, std::make_index_sequence<1>()); }
void runAll(Round& round) { runLanes(round, std::make_index_sequence<kLanes>()); }

constexpr LaneRunner kRunner{runOne, runAll};
