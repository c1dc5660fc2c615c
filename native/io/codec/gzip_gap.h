// The zeros and white space where a gzip member could start, as padding and careless scripts leave them.
#pragma once

#include "codec.h"

namespace seqlane::codec {

struct GzipGap {
  // Takes the gap's bytes, up to the first that is neither. `input` is then empty, or at that byte.
  void skip(Input& input) {
    for (; input.size > 0; input.skip(1)) {
      const uint8_t byte = *input.next;
      if (byte != 0 && byte != ' ' && (byte < '\t' || byte > '\r')) return;
      std::optional<uint64_t>& first = byte == 0 ? firstZero : firstWhiteSpace;
      if (!first) first = input.offset;
    }
  }

  std::optional<uint64_t> firstZero;
  std::optional<uint64_t> firstWhiteSpace;
};

}  // namespace seqlane::codec
