// Binds the buffered reader: fill, compact and grow.
#include <memory>
#include <new>

#include "binding/kernel_call.h"
#include "io/buffered_reader.h"
#include "io/read_ahead.h"

#ifdef _WIN32
#include <uv.h>
#endif

namespace seqlane {
namespace {

constexpr uint64_t kLargestPosition = uint64_t{1} << 53;

FileHandle fileAt(const Arguments& arguments, size_t index) {
  const auto descriptor = static_cast<int>(arguments.whole(index, KernelCall::kLargest));
#ifdef _WIN32
  return reinterpret_cast<FileHandle>(uv_get_osfhandle(descriptor));
#else
  return descriptor;
#endif
}

struct Range {
  Elements<uint8_t> bytes;
  size_t start;
  size_t end;
};

// Arguments 1 to 3: (bytes, start, end), with `spare` bytes after the end.
Range rangeOf(const Arguments& arguments, size_t spare) {
  const auto bytes = arguments.bytes(0, spare);
  const auto end =
      static_cast<size_t>(arguments.whole(2, std::min(bytes.size - spare, KernelCall::kLargest)));
  return {bytes, static_cast<size_t>(arguments.whole(1, end)), end};
}

Napi::Value fillBuffer(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  const Range range = rangeOf(arguments, 0);
  const FileHandle file = fileAt(arguments, 3);
  const uint64_t position = arguments.whole(4, kLargestPosition);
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

// Its thread ends on `close`, or when the object is collected or its environment ends.
class ReadAheadObject : public Napi::ObjectWrap<ReadAheadObject> {
 public:
  explicit ReadAheadObject(const Napi::CallbackInfo& call) : ObjectWrap(call) {
    const Arguments arguments(call);
    const FileHandle file = fileAt(arguments, 0);
    const uint64_t start = arguments.whole(1, kLargestPosition);
    const uint64_t end = arguments.whole(2, kLargestPosition);
    try {
      reader_ = std::make_unique<ReadAhead>(file, start, end);
    } catch (const std::bad_alloc&) {
      // It then reads nothing, and the caller reads for itself.
    }
  }

  Napi::Value read(const Napi::CallbackInfo& call) {
    const Range range = rangeOf(Arguments(call), 0);
    if (!reader_ || range.start == range.end) return toNumber(call, 0);
    const size_t count = reader_->read(range.bytes.data + range.start, range.end - range.start);
    return toNumber(call, static_cast<ptrdiff_t>(count));
  }

  void close(const Napi::CallbackInfo&) { reader_.reset(); }

 private:
  std::unique_ptr<ReadAhead> reader_;
};

}  // namespace

void registerBuffers(Napi::Env env, Napi::Object exports) {
  Napi::Object buffers = Napi::Object::New(env);
  buffers.Set("fill", Napi::Function::New<fillBuffer>(env, "fill"));
  buffers.Set("compact", Napi::Function::New<compactBuffer>(env, "compact"));
  buffers.Set("grow", Napi::Function::New<growBuffer>(env, "grow"));
  buffers.Set("ReadAhead", ReadAheadObject::DefineClass(
                               env, "ReadAhead",
                               {ReadAheadObject::InstanceMethod<&ReadAheadObject::read>("read"),
                                ReadAheadObject::InstanceMethod<&ReadAheadObject::close>("close")}));
  exports.Set("buffers", buffers);
}

}  // namespace seqlane
