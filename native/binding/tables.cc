// Binds the kernels for delimited tables.
#include "binding/kernel_call.h"

namespace seqlane {
namespace {

Napi::Value scanDelimited(const Napi::CallbackInfo& call) {
  const KernelCall arguments(call);
  const Chunk chunk = arguments.chunk();
  const auto delimiter = static_cast<uint8_t>(arguments.whole(3, 255));
  const auto fields = static_cast<ptrdiff_t>(arguments.whole(4, KernelCall::kLargest / 4));
  if (fields == 0) arguments.refuseRange(4, "1 or more");
  const auto table = arguments.integers(5, 2);
  const ptrdiff_t room = static_cast<ptrdiff_t>(table.size - 2) / (2 + 2 * fields);
  return toNumber(call, arguments.kernels.scanDelimited(chunk, delimiter, fields, table.data, room));
}

Napi::Value parseIntegers(const Napi::CallbackInfo& call) {
  const KernelCall arguments(call);
  const Spans spans = arguments.spans();
  const auto target = arguments.doubles(5);
  const uint64_t first = arguments.whole(6, target.size);
  const uint64_t step = arguments.whole(7, KernelCall::kLargest);
  if (spans.count > 0 && first + static_cast<uint64_t>(spans.count - 1) * step >= target.size) {
    arguments.refuseRange(5, "long enough for every number");
  }
  arguments.kernels.parseIntegers(spans, target.data + first, static_cast<ptrdiff_t>(step));
  return call.Env().Undefined();
}

}  // namespace

void addTableKernels(Napi::Object layer, const Kernels* kernels) {
  addKernel<scanDelimited>(layer, "scanDelimited", kernels);
  addKernel<parseIntegers>(layer, "parseIntegers", kernels);
}

}  // namespace seqlane
