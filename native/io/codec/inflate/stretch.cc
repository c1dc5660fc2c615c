#include "stretch.h"

namespace seqlane::codec::inflate {
namespace {

constexpr size_t kMaxBlocks = 16384;
// A gzip trailer and the shortest header.
constexpr size_t kBitsBetweenMembers = 8 * (8 + 10);

}  // namespace

uint64_t Stretch::make(const Input& input, size_t size, uint64_t hint) {
  // Reads take about a token for every two bytes. What doesn't fit is left to be decoded in order.
  const size_t capacity = size + size / 2 + Tokenizer::kRoom;
  if (capacity_ < capacity) {
    tokens_.reset(new Token[capacity]);
    capacity_ = capacity;
  }
  // The stretch that this object held before tells what the compressor's headers are like.
  const Search search = 2 * usualCount_ > blocks_.size() ? Search::kUsualHeaders : Search::kAllHeaders;
  target_ = tokens_.get();
  blocks_.clear();
  usualCount_ = 0;

  Bits bits{input.next, input.size, 0};
  const uint64_t origin = 8 * input.offset;
  const size_t end = 8 * size;
  const bool isHinted = hint >= origin && hint - origin <= bits.left();
  if (isHinted) bits.position = static_cast<size_t>(hint - origin);
  for (bool found = isHinted || findBlock(bits, end, search); found && !isFull();) {
    if (bits.position >= end) return origin + bits.position;
    const Progress progress = readBlock(bits, origin);
    if (progress == Progress::kStarved) break;
    if (progress == Progress::kGoOn) continue;
    bits.position += std::min(progress == Progress::kEnded ? kBitsBetweenMembers : 1, bits.left());
    found = findBlock(bits, end, progress == Progress::kEnded ? Search::kAllHeaders : search);
  }
  return 0;
}

// Returns kGoOn if another block should follow, and kEnded after a member's last.
Progress Stretch::readBlock(Bits& input, uint64_t origin) {
  const Bits start = input;
  BlockHeader header;
  Progress progress = tokenizer_.startBlock(input, header);
  if (progress != Progress::kGoOn) return progress;
  if (header.type == BlockType::kStored) {
    if (input.left() < 8 * header.storedSize) return Progress::kStarved;
    input.position += 8 * header.storedSize;
  } else {
    const Token* const tokens = target_;
    while (progress == Progress::kGoOn && !isFull()) progress = tokenizer_.run(input, target_);
    const bool isWhole = progress == Progress::kEnded;
    if (target_ > tokens) {
      blocks_.push_back(
          {origin + start.position, origin + input.position, tokens, target_, header.isFinal, isWhole});
      usualCount_ += isUsualHeader(start);
    }
    if (!isWhole) return progress;
  }
  return header.isFinal ? Progress::kEnded : Progress::kGoOn;
}

bool Stretch::isFull() const {
  return static_cast<size_t>(target_ - tokens_.get()) + Tokenizer::kRoom > capacity_ ||
         blocks_.size() == kMaxBlocks;
}

const Stretch::Block* Stretch::blockAt(uint64_t start) const {
  const auto found = std::lower_bound(blocks_.begin(), blocks_.end(), start,
                                      [](const Block& block, uint64_t bit) { return block.start < bit; });
  return found != blocks_.end() && found->start == start ? &*found : nullptr;
}

}  // namespace seqlane::codec::inflate
