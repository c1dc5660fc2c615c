// Binds the buffered reader: fill, compact and grow.
#include "binding/kernel_call.h"
#include "io/buffered_reader.h"

namespace seqlane {
namespace {

Napi::Value fillBuffer(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  const Range range = rangeOf(arguments, 0);
  const FileHandle file = arguments.file(3);
  const uint64_t position = arguments.position(4);
  return toNumber(call, readAt(file, range.bytes.data + range.start, range.end - range.start, position));
}

Napi::Value compactBuffer(const Napi::CallbackInfo& call) {
  const Range range = rangeOf(Arguments(call), kAlignment);
  return toNumber(call, static_cast<ptrdiff_t>(compact(range.bytes.data, range.start, range.end)));
}

Napi::Value growBuffer(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  const Range range = rangeOf(arguments, 0);
  const auto target = arguments.bytes(3, range.end);
  grow(range.bytes.data, range.start, range.end, target.data, target.size);
  return call.Env().Undefined();
}

}  // namespace

void registerBuffers(Napi::Env env, Napi::Object exports) {
  Napi::Object buffers = Napi::Object::New(env);
  buffers.Set("fill", Napi::Function::New<fillBuffer>(env, "fill"));
  buffers.Set("compact", Napi::Function::New<compactBuffer>(env, "compact"));
  buffers.Set("grow", Napi::Function::New<growBuffer>(env, "grow"));
  exports.Set("buffers", buffers);
}

}  // namespace seqlane
