// Reads one deflate stream in order, through both phases. It gives the bytes that zlib gives, also before a
// fault or a cut, however the input arrives and whichever blocks were decoded ahead.
#pragma once

#include "copy.h"
#include "stretch.h"

namespace seqlane::codec::inflate {

class Inflater {
 public:
  explicit Inflater(const LaneRunner& runner) : tokenizer_(runner) {}

  // Starts a stream.
  void reset();

  // Does a bounded piece of work. Returns kGoOn if there is more; kEnded with `input` after the stream;
  // kStarved with less than a block header left in `input`; kFull; or kInvalid. `ahead`, which may be null,
  // must live for as long as `input` is in it.
  Progress step(Input& input, Output& output, const Stretch* ahead);

  // Where the latest block with codes of its own was, as only those can be searched for.
  uint64_t lastDynamicOffset() const { return lastDynamicOffset_; }

 private:
  enum class State { kBetweenBlocks, kStored, kCoded, kFailed };

  Progress startBlock(Bits& input, uint64_t offset, const Stretch* ahead);
  Progress copyStored(Bits& input, Output& output);
  Progress tokenize(Bits& input);

  State state_ = State::kBetweenBlocks;
  BlockHeader header_{};
  size_t bitInByte_ = 0;
  // Tokens that wait to be copied. If they are a stretch's, the input stays at their header until they are.
  const Token* next_ = nullptr;
  const Token* end_ = nullptr;
  size_t bitsAhead_ = 0;
  uint64_t lastDynamicOffset_ = 0;
  Tokenizer tokenizer_;
  Token tokens_[Tokenizer::kRoom];
};

}  // namespace seqlane::codec::inflate
