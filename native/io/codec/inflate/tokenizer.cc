// Only the first lane starts at a known symbol. The others start anywhere, and decode nonsense until they
// happen on a symbol's first bit, which takes some tens of tokens. From a position that the proved tokens
// also reach, a lane's tokens are exactly what decoding on would give; all before it are dropped.
#include "tokenizer.h"

namespace seqlane::codec::inflate {
namespace {

// How far a lane runs into the next one's part, so that they have mostly met by its end.
constexpr size_t kOverlapBits = 192;
// Shorter lanes would spend their time falling into step.
constexpr size_t kLeastLaneBits = 512;
// Lanes start a multiple of this apart. Where all words have one length, they would else never meet.
constexpr size_t kLaneAlignment = 24;
// For the rest of a block that is longer than expected.
constexpr size_t kLeastRoundBits = 8192;

}  // namespace

Progress Tokenizer::startBlock(Bits& input, BlockHeader& header) {
  const Progress progress = readBlockHeader(input, header, dynamic_.codes);
  if (progress != Progress::kGoOn || header.type == BlockType::kStored) return progress;
  if (header.type == BlockType::kDynamic) dynamic_.build();
  tables_ = header.type == BlockType::kDynamic ? &dynamic_ : &Tables::fixed();
  blockBits_ = 0;
  return progress;
}

Progress Tokenizer::run(Bits& input, Token*& target) {
  const size_t start = input.position;
  // Flushes leave empty blocks, which are not worth a round.
  Progress progress = blockBits_ == 0 ? stepCarefully(input, target) : Progress::kGoOn;
  if (progress == Progress::kGoOn && input.left() >= kBatchBits) {
    runLanes(input, target);
    progress = stepCarefully(input, target);
  } else {
    while (progress == Progress::kGoOn) progress = stepCarefully(input, target);
  }
  blockBits_ += input.position - start;
  if (progress == Progress::kEnded && blockBits_ > Code::kMaxBits) {
    std::copy_backward(recentBlockBits_, std::end(recentBlockBits_) - 1, std::end(recentBlockBits_));
    recentBlockBits_[0] = blockBits_;
  }
  return progress;
}

// Lanes past the block's end are wasted, and nothing states where that is. But a compressor's blocks come in
// one size or a few, so the rounds aim at the nearest recent size that this block has not outgrown.
size_t Tokenizer::nextRoundBits(size_t available) const {
  size_t nearest = SIZE_MAX;
  for (const size_t bits : recentBlockBits_) {
    if (bits > blockBits_) nearest = std::min(nearest, bits);
  }
  size_t expected = std::max(kLeastRoundBits, blockBits_ / 8);
  if (recentBlockBits_[0] == 0) expected = available;
  if (nearest != SIZE_MAX) expected = nearest + nearest / 32 - blockBits_;
  expected = std::min(expected, available);
  return expected / (expected / (kLanes * fullLaneBits_) + 1);
}

void Tokenizer::runLanes(Bits& input, Token*& target) {
  Round round{tables_, input.bytes, 8 * input.size - kBatchBits, target, {}, 0};
  const size_t roundBits = nextRoundBits(round.lastStart - input.position);
  const size_t laneBits = roundBits / (kLanes * kLaneAlignment) * kLaneAlignment;
  const size_t laneCount = laneBits >= kLeastLaneBits ? kLanes : 1;
  for (size_t index = 0; index < laneCount; index++) {
    Lane& lane = round.lanes[index];
    lane.start = input.position + index * laneBits;
    lane.goal = (index + 1 < laneCount ? lane.start + laneBits : input.position + roundBits) + kOverlapBits;
  }
  (laneCount == 1 ? runner_.runOne : runner_.runAll)(round);

  const Lane& first = round.lanes[0];
  if (first.count >= kLaneCapacity / 8) {
    fullLaneBits_ = (first.end - first.start) * (kLaneCapacity * 7 / 8) / first.count;
  }
  target += first.count;
  input.position = first.end;
  for (size_t index = 1; index < laneCount; index++) {
    if (!join(round.lanes[index], round.tokens + index * kLaneStride, input, target)) break;
  }
}

// Decodes on until `input` is at one of the lane's tokens, and takes the lane from there.
bool Tokenizer::join(const Lane& lane, const Token* tokens, Bits& input, Token*& target) const {
  const Token* next = tokens;
  const Token* const end = tokens + lane.count;
  // Leaves room for the step that follows a round.
  const Token* const lastTarget = std::min<const Token*>(tokens - 1, target + (kLaneStride - kLaneCapacity));
  for (size_t position = lane.start; input.position < lane.end;) {
    while (position < input.position) position += bitCountOf(*next++);
    if (position == input.position) {
      std::memmove(target, next, static_cast<size_t>(end - next) * sizeof(Token));
      target += end - next;
      input.position = lane.end;
      return true;
    }
    const Token token = tables_->decodeOne(input.peek());
    if (target >= lastTarget || isStop(token) || bitCountOf(token) > input.left()) break;
    *target++ = token;
    input.position += bitCountOf(token);
  }
  return false;
}

Progress Tokenizer::stepCarefully(Bits& input, Token*& target) const {
  const Token token = tables_->decodeOne(input.peek());
  if (bitCountOf(token) > input.left()) return Progress::kStarved;
  if (isStop(token) && token & kInvalidCode) return Progress::kInvalid;
  input.position += bitCountOf(token);
  if (isStop(token)) return Progress::kEnded;
  *target++ = token;
  return Progress::kGoOn;
}

}  // namespace seqlane::codec::inflate
