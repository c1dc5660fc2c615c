#pragma once

#include <vector>

#include "scan/kernels.h"

namespace seqlane {

struct Layer {
  const char* name;
  const Kernels* kernels;
};

// The layers that this CPU and its operating system can run, the fastest first. The last is `scalar`.
std::vector<Layer> supportedLayers();

}  // namespace seqlane
