// A stream's latest bytes, by their offsets. Which of them are still needed, and by whom, is its owner's to
// know.
#pragma once

#include <cstring>

#include "codec.h"

namespace seqlane::codec {

class InputRing {
 public:
  // The ring's first `overlap` bytes are repeated after its end, so that so many are in one piece anywhere.
  InputRing(size_t size, size_t overlap) : bytes_(allocate(size + overlap)), size_(size), overlap_(overlap) {}

  size_t size() const { return size_; }

  void store(uint64_t offset, const uint8_t* bytes, size_t count) {
    while (count > 0) {
      const size_t at = static_cast<size_t>(offset % size_);
      const size_t part = std::min(count, size_ - at);
      std::memcpy(&bytes_[at], bytes, part);
      if (at < overlap_ && offset >= size_)
        std::memcpy(&bytes_[size_ + at], bytes, std::min(part, overlap_ - at));
      offset += part;
      bytes += part;
      count -= part;
    }
  }

  // As many of the bytes from `start` to `end` as are in one piece. `isLast` says that the stream ends at
  // `end`.
  Input view(uint64_t start, uint64_t end, bool isLast) const {
    const size_t at = static_cast<size_t>(start % size_);
    const size_t count = static_cast<size_t>(std::min<uint64_t>(end - start, size_ + overlap_ - at));
    return {&bytes_[at], count, start, isLast && start + count == end};
  }

  void copyFrom(const InputRing& other, uint64_t start, uint64_t end) {
    while (start < end) {
      const Input piece = other.view(start, end, false);
      store(start, piece.next, piece.size);
      start += piece.size;
    }
  }

 private:
  Memory bytes_;
  size_t size_;
  size_t overlap_;
};

}  // namespace seqlane::codec
