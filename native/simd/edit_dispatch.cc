#include "edit/kernels.h"
#include "simd/common.h"

namespace seqlane {

#define SEQLANE_DECLARE_EDIT_LAYER(layer) \
  namespace layer {                       \
  extern const Kernels kKernels;          \
  namespace edit {                        \
  extern const EditKernels kEditKernels;  \
  }                                       \
  }
SEQLANE_DECLARE_EDIT_LAYER(avx512)
SEQLANE_DECLARE_EDIT_LAYER(avx2)
SEQLANE_DECLARE_EDIT_LAYER(sse2)
SEQLANE_DECLARE_EDIT_LAYER(neon)
SEQLANE_DECLARE_EDIT_LAYER(scalar)

const EditKernels& editKernelsOf([[maybe_unused]] const Kernels& layer) {
#if defined(SEQLANE_X64)
  if (&layer == &avx512::kKernels) return avx512::edit::kEditKernels;
  if (&layer == &avx2::kKernels) return avx2::edit::kEditKernels;
  if (&layer == &sse2::kKernels) return sse2::edit::kEditKernels;
#elif defined(SEQLANE_ARM64)
  if (&layer == &neon::kKernels) return neon::edit::kEditKernels;
#endif
  return scalar::edit::kEditKernels;
}

}  // namespace seqlane
