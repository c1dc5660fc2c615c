// The start of a deflate block. It refuses what zlib refuses, and as early, so that a stream that is both
// damaged and cut gets the same verdict.
#pragma once

#include "code.h"

namespace seqlane::codec::inflate {

enum class BlockType { kStored, kFixed, kDynamic };

struct BlockHeader {
  bool isFinal;
  BlockType type;
  size_t storedSize;
};

// A block's two codes: for literals, lengths and the block's end, and for distances.
struct Codes {
  Code lengths;
  Code distances;
};

constexpr uint32_t kEndSymbol = 256;
constexpr uint32_t kLengthSymbols = 286;
constexpr uint32_t kDistanceSymbols = 30;

// Returns kGoOn, having moved `input` past the header and set the `codes` of a dynamic block; else kStarved
// or kInvalid. A header has fewer than 300 bytes, so one that is not whole is simply read again.
Progress readBlockHeader(Bits& input, BlockHeader& header, Codes& codes);

void assignFixedCodes(Codes& codes);

}  // namespace seqlane::codec::inflate
