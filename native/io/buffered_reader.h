// The moves of a buffered reader. Its memory and positions belong to JavaScript, so that no view can outlive
// them; `readAt` fills it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace seqlane {

// A buffer is this much longer than its capacity, so that its contents can be placed for aligned reads.
constexpr size_t kAlignment = 64;

// Moves `bytes[start, end)` to the front, so that the next read lands on a cache line: the system copies
// about a tenth faster to there. Returns the new start, below `kAlignment`.
size_t compact(uint8_t* bytes, size_t start, size_t end);

// Copies `bytes[start, end)` to the same place in the larger buffer `target`.
void grow(const uint8_t* bytes, size_t start, size_t end, uint8_t* target, size_t targetSize);

}  // namespace seqlane
