// The first phase: a block's code words to tokens.
#pragma once

#include "lanes.h"

namespace seqlane::codec::inflate {

class Tokenizer {
 public:
  // The room that one call of `run` needs.
  static constexpr size_t kRoom = kLanes * kLaneStride + kTokenPadding;

  explicit Tokenizer(const LaneRunner& runner) : runner_(runner) {}

  // As `readBlockHeader`. Unless the block is stored, `run` then decodes it.
  Progress startBlock(Bits& input, BlockHeader& header);

  // Writes some tokens at `target`, and moves it and `input` past them. Returns kGoOn, kEnded after the
  // block's end, or kStarved or kInvalid, with `input` at the symbol that is so.
  Progress run(Bits& input, Token*& target);

 private:
  size_t nextRoundBits(size_t available) const;
  void runLanes(Bits& input, Token*& target);
  bool join(const Lane& lane, const Token* tokens, Bits& input, Token*& target) const;
  Progress stepCarefully(Bits& input, Token*& target) const;

  const LaneRunner& runner_;
  const Tables* tables_ = nullptr;
  // These only steer the guesses, and never change the result.
  size_t blockBits_ = 0;            // Of this block so far.
  size_t recentBlockBits_[4] = {};  // The latest first.
  size_t fullLaneBits_ = 6 * kLaneCapacity;
  Tables dynamic_;
};

}  // namespace seqlane::codec::inflate
