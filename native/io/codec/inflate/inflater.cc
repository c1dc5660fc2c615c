#include "inflater.h"

#include <utility>

namespace seqlane::codec::inflate {

void Inflater::reset() {
  state_ = State::kBetweenBlocks;
  header_.isFinal = false;
  bitInByte_ = bitsAhead_ = 0;
  next_ = end_ = nullptr;
}

Progress Inflater::step(Input& input, Output& output, const Stretch* ahead) {
  if (next_ != end_) return copyTokens(next_, end_, output);
  Bits bits{input.next, input.size, bitInByte_};
  Progress progress = Progress::kGoOn;
  if (bitsAhead_ > 0) {
    bits.position += std::exchange(bitsAhead_, 0);
  } else if (state_ == State::kFailed) {
    progress = Progress::kInvalid;
  } else if (state_ == State::kStored) {
    progress = copyStored(bits, output);
  } else if (state_ == State::kCoded) {
    progress = tokenize(bits);
  } else if (header_.isFinal) {
    bits.skipToByte();
    progress = Progress::kEnded;
  } else {
    progress = startBlock(bits, input.offset, ahead);
  }
  input.skip(bits.position / 8);
  bitInByte_ = bits.position % 8;
  return progress;
}

Progress Inflater::startBlock(Bits& input, uint64_t offset, const Stretch* ahead) {
  const Stretch::Block* const block = ahead ? ahead->blockAt(8 * offset + input.position) : nullptr;
  // The tables are needed unless the whole block has been decoded.
  if (!block || !block->isWhole) {
    Bits rest = input;
    BlockHeader header;
    const Progress progress = tokenizer_.startBlock(rest, header);
    if (progress != Progress::kGoOn) return progress;
    header_ = header;
    state_ = header.type == BlockType::kStored ? State::kStored : State::kCoded;
    if (header.type == BlockType::kDynamic) lastDynamicOffset_ = offset;
    if (!block) input = rest;
  }
  if (block) {
    next_ = block->tokens;
    end_ = block->tokensEnd;
    bitsAhead_ = static_cast<size_t>(block->end - block->start);
    header_.isFinal = block->isFinal;
    lastDynamicOffset_ = offset;
  }
  return Progress::kGoOn;
}

Progress Inflater::copyStored(Bits& input, Output& output) {
  const size_t count = std::min({header_.storedSize, input.left() / 8, output.room()});
  std::copy_n(input.bytes + input.position / 8, count, output.next);
  input.position += 8 * count;
  output.next += count;
  header_.storedSize -= count;
  if (header_.storedSize > 0) return input.left() == 0 ? Progress::kStarved : Progress::kFull;
  state_ = State::kBetweenBlocks;
  return Progress::kGoOn;
}

// The tokens before a fault, or before the end of the input, are copied before that is reported.
Progress Inflater::tokenize(Bits& input) {
  Token* target = tokens_;
  const Progress progress = tokenizer_.run(input, target);
  next_ = tokens_;
  end_ = target;
  if (progress == Progress::kEnded) state_ = State::kBetweenBlocks;
  if (progress == Progress::kInvalid) state_ = State::kFailed;
  return progress == Progress::kStarved && next_ == end_ ? progress : Progress::kGoOn;
}

}  // namespace seqlane::codec::inflate
