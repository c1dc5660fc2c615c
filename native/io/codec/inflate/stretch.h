// The first phase, run ahead on any thread: the tokens of the blocks that seem to start in one stretch of the
// input. A block's tokens depend on nothing before its header. So they are proved, and used, if and only if
// the stream, read in order, comes to a header at that very bit. Faults are left for that reading to find.
#pragma once

#include <vector>

#include "../codec.h"
#include "block_search.h"
#include "tokenizer.h"

namespace seqlane::codec::inflate {

class Stretch final : public Forecast {
 public:
  struct Block {
    uint64_t start;  // The bit of its header, in the whole stream.
    uint64_t end;    // The bit after its last token, or after its end.
    const Token* tokens;
    const Token* tokensEnd;
    bool isFinal;
    bool isWhole;  // Else the input or the room ran out, or a fault follows.
  };

  explicit Stretch(const LaneRunner& runner) : tokenizer_(runner) {}

  // The hint is the bit at which the blocks of a stretch end. It spares the next one its search.
  uint64_t make(const Input& input, size_t size, uint64_t hint) override;

  // The block whose header is at this bit of the stream, or null. Valid until the next `make`.
  const Block* blockAt(uint64_t start) const;

 private:
  Progress readBlock(Bits& input, uint64_t origin);
  bool isFull() const;

  std::unique_ptr<Token[]> tokens_;
  size_t capacity_ = 0;
  Token* target_ = nullptr;
  std::vector<Block> blocks_;
  size_t usualCount_ = 0;  // Of those blocks' headers.
  Tokenizer tokenizer_;
};

}  // namespace seqlane::codec::inflate
