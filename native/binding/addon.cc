// The addon's exports, which lib/backend/backend.ts describes. Any worker may load it.
#include <napi.h>

#include "simd/dispatch.h"

namespace seqlane {

void addSequenceKernels(Napi::Object layer, const Kernels* kernels);
void addTableKernels(Napi::Object layer, const Kernels* kernels);
void addEditKernels(Napi::Object layer, const Kernels* kernels);
void addScanAhead(Napi::Object layer, const Kernels* kernels);
void registerBuffers(Napi::Env env, Napi::Object exports);
void registerOutputFiles(Napi::Env env, Napi::Object exports);
void registerCodecs(Napi::Env env, Napi::Object exports);

}  // namespace seqlane

static Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  Napi::Object layers = Napi::Object::New(env);
  for (const seqlane::Layer& supported : seqlane::supportedLayers()) {
    Napi::Object layer = Napi::Object::New(env);
    seqlane::addSequenceKernels(layer, supported.kernels);
    seqlane::addTableKernels(layer, supported.kernels);
    seqlane::addEditKernels(layer, supported.kernels);
    seqlane::addScanAhead(layer, supported.kernels);
    layers.Set(supported.name, layer);
  }
  exports.Set("layers", layers);
  seqlane::registerBuffers(env, exports);
  seqlane::registerOutputFiles(env, exports);
  seqlane::registerCodecs(env, exports);
  return exports;
}

NODE_API_MODULE(seqlane, initialize)
