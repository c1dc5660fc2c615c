// The layout of one BGZF block: a gzip member whose header states the member's size.
#pragma once

#include <cstring>

#include "codec.h"

namespace seqlane::codec::bgzf {

constexpr size_t kHeaderSize = 18;
constexpr size_t kTrailerSize = 8;
// The most that a block may take, and the most that it may hold.
constexpr size_t kMaxBlockSize = 65536;
// The empty block that ends a file. Its header is every block's, but for the size.
constexpr uint8_t kEndBlock[] = {31, 139, 8,  4, 0, 0, 0, 0, 0, 255, 6, 0, 66, 67,
                                 2,  0,   27, 0, 3, 0, 0, 0, 0, 0,   0, 0, 0,  0};

// Looks at kHeaderSize bytes. The time and system fields, bytes 4 to 9, may be anything.
inline bool isHeader(const uint8_t* bytes) {
  return std::memcmp(bytes, kEndBlock, 4) == 0 && std::memcmp(bytes + 10, kEndBlock + 10, 6) == 0;
}

inline size_t statedBlockSize(const uint8_t* header) {
  return static_cast<size_t>(readLittleEndian(header + kHeaderSize - 2, 2)) + 1;
}

inline size_t statedContentSize(const uint8_t* block, size_t size) {
  return static_cast<size_t>(readLittleEndian(block + size - 4, 4));
}

// Whether a whole block inflates to exactly fill the target, and passes its checksum.
bool inflate(const uint8_t* block, size_t size, uint8_t* target, size_t targetSize);

}  // namespace seqlane::codec::bgzf
