// Lets the checks run the decoder as a CPU without the fastest instructions would.
#pragma once

#include "codec.h"
#include "inflate/lanes.h"

namespace seqlane::codec {

std::unique_ptr<Codec> makeGzipDecoderWith(const inflate::LaneRunner& runner);

}  // namespace seqlane::codec
