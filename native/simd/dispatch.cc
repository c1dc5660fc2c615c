#include "simd/dispatch.h"

#include "simd/common.h"

#if defined(SEQLANE_X64) && defined(_MSC_VER)
#include <intrin.h>
#elif defined(SEQLANE_X64)
#include <cpuid.h>
#endif

namespace seqlane {

#define SEQLANE_DECLARE_LAYER(layer) \
  namespace layer {                  \
  extern const Kernels kKernels;     \
  }
SEQLANE_DECLARE_LAYER(avx512)
SEQLANE_DECLARE_LAYER(avx2)
SEQLANE_DECLARE_LAYER(sse2)
SEQLANE_DECLARE_LAYER(neon)
SEQLANE_DECLARE_LAYER(scalar)

#ifdef SEQLANE_X64
namespace {

struct Registers {
  unsigned eax, ebx, ecx, edx;
};

Registers askCpu(unsigned leaf) {
  Registers answer{};
#ifdef _MSC_VER
  __cpuidex(reinterpret_cast<int*>(&answer), static_cast<int>(leaf), 0);
#else
  __cpuid_count(leaf, 0, answer.eax, answer.ebx, answer.ecx, answer.edx);
#endif
  return answer;
}

// Which register files the operating system saves on a context switch.
unsigned savedRegisters() {
#if defined(_MSC_VER) && !defined(__clang__)
  return static_cast<unsigned>(_xgetbv(0));
#else
  unsigned low = 0, high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#endif
}

bool hasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

void addWideLayers(std::vector<Layer>& layers) {
  constexpr unsigned kPopcntXsaveAvx = 1u << 23 | 1u << 27 | 1u << 28;
  constexpr unsigned kBmiAvx2Bmi2 = 1u << 3 | 1u << 5 | 1u << 8;
  constexpr unsigned kAvx512FBwVl = 1u << 16 | 1u << 30 | 1u << 31;
  constexpr unsigned kAvx512Vbmi2 = 1u << 6;
  if (askCpu(0).eax < 7 || !hasAll(askCpu(1).ecx, kPopcntXsaveAvx)) return;
  const Registers features = askCpu(7);
  const unsigned saved = savedRegisters();
  if (!hasAll(features.ebx, kBmiAvx2Bmi2) || !hasAll(saved, 0x06)) return;
  if (hasAll(features.ebx, kAvx512FBwVl) && hasAll(features.ecx, kAvx512Vbmi2) && hasAll(saved, 0xe6)) {
    layers.push_back({"avx512", &avx512::kKernels});
  }
  layers.push_back({"avx2", &avx2::kKernels});
}

}  // namespace
#endif

std::vector<Layer> supportedLayers() {
  std::vector<Layer> layers;
#if defined(SEQLANE_X64)
  addWideLayers(layers);
  layers.push_back({"sse2", &sse2::kKernels});
#elif defined(SEQLANE_ARM64)
  layers.push_back({"neon", &neon::kKernels});
#endif
  layers.push_back({"scalar", &scalar::kKernels});
  return layers;
}

}  // namespace seqlane
