// Finds places that look like the start of a dynamic block. Both a false find and a miss only cost time.
#pragma once

#include "bits.h"

namespace seqlane::codec::inflate {

// Nearly all headers in a large file share nine bits, and looking only for those is several times as fast.
enum class Search { kUsualHeaders, kAllHeaders };

bool isUsualHeader(const Bits& input);

// Moves `input` to the next such place before the bit `end`. Returns false if there is none.
bool findBlock(Bits& input, size_t end, Search search);

}  // namespace seqlane::codec::inflate
