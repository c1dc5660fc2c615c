// exports.codecs, as lib/backend/native-codecs.ts describes it. It needs SEQLANE_WITH_CODECS.
#include <napi.h>

#ifdef SEQLANE_WITH_CODECS

#include <new>

#include "arguments.h"
#include "io/codec/bgzf_block.h"
#include "io/codec/transcoder.h"

namespace seqlane {
namespace {

using codec::Transcoder;

constexpr napi_type_tag kHandleTag = {0x5e91a7e0c0dec501, 0x8b1f4d6a93c2e7b4};
constexpr uint64_t kMaxThreads = 64;
// What the garbage collector is told that a handle holds, so that it collects those never closed.
constexpr int64_t kHandleWeight = 1024 * 1024;

// Joins the threads. Runs on close, on collection, or when the environment is torn down.
void destroy(napi_env env, void* transcoder, void*) {
  delete static_cast<Transcoder*>(transcoder);
  int64_t total = 0;
  napi_adjust_external_memory(env, -kHandleWeight, &total);
}

// The transcoder behind the first argument, or null if it was closed.
Transcoder* find(const Napi::CallbackInfo& call) {
  if (!call[0].IsObject() || !call[0].As<Napi::Object>().CheckTypeTag(&kHandleTag)) {
    Arguments(call).refuseType(0, "codec handle");
  }
  void* transcoder = nullptr;
  return napi_unwrap(call.Env(), call[0], &transcoder) == napi_ok ? static_cast<Transcoder*>(transcoder)
                                                                  : nullptr;
}

Transcoder& opened(const Napi::CallbackInfo& call) {
  Transcoder* transcoder = find(call);
  if (!transcoder) Arguments(call).refuseType(0, "codec handle that is still open");
  return *transcoder;
}

// The range that follows the handle: bytes, start, end.
Elements<uint8_t> range(const Arguments& arguments) {
  const Elements<uint8_t> bytes = arguments.bytes(1);
  const size_t end = static_cast<size_t>(arguments.whole(3, bytes.size));
  const size_t start = static_cast<size_t>(arguments.whole(2, end));
  return {bytes.data + start, end - start};
}

std::unique_ptr<codec::Codec> makeCodec(const Arguments& arguments) {
  const std::string task = arguments.text(0);
  const int level = static_cast<int>(arguments.whole(2, task == "encode-bgzf" ? 2 : 19));
  if (task == "decode-gzip") return codec::makeGzipDecoder();
  if (task == "decode-zstd") return codec::makeZstdDecoder();
  if (task == "encode-bgzf") return codec::makeBgzfEncoder(level);
  if (task == "encode-zstd") return codec::makeZstdEncoder(level);
  arguments.refuseRange(0, "the name of a task");
}

Napi::Value open(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  const size_t threads = static_cast<size_t>(arguments.whole(1, kMaxThreads));
  auto transcoder = std::make_unique<Transcoder>(makeCodec(arguments), threads);
  Napi::Object handle = Napi::Object::New(call.Env());
  handle.TypeTag(&kHandleTag);
  if (napi_wrap(call.Env(), handle, transcoder.get(), destroy, nullptr, nullptr) != napi_ok) {
    throw Napi::Error::New(call.Env());
  }
  transcoder.release();
  Napi::MemoryManagement::AdjustExternalMemory(call.Env(), kHandleWeight);
  return handle;
}

Napi::Value wantsInput(const Napi::CallbackInfo& call) {
  return Napi::Boolean::New(call.Env(), opened(call).wantsInput());
}

Napi::Value feed(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  Transcoder& transcoder = opened(call);
  const Elements<uint8_t> bytes = range(arguments);
  if (bytes.size > Transcoder::kFeedSize) arguments.refuseRange(3, "at most 128 KiB past the start");
  if (!transcoder.wantsInput()) arguments.refuseRange(0, "a handle that wants input");
  transcoder.feed(bytes.data, bytes.size);
  return call.Env().Undefined();
}

Napi::Value finish(const Napi::CallbackInfo& call) {
  opened(call).finish();
  return call.Env().Undefined();
}

Napi::Value drain(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  Transcoder& transcoder = opened(call);
  const Elements<uint8_t> target = range(arguments);
  if (target.size == 0) arguments.refuseRange(3, "past the start");
  return Napi::Number::New(call.Env(), static_cast<double>(transcoder.drain(target.data, target.size)));
}

Napi::Value faultOffset(const Napi::CallbackInfo& call) {
  return Napi::Number::New(call.Env(), static_cast<double>(opened(call).faultOffset()));
}

// Removing the wrap leaves nothing for a finalizer, which would have to wait for a turn of the event loop.
Napi::Value close(const Napi::CallbackInfo& call) {
  void* transcoder = nullptr;
  if (find(call) && napi_remove_wrap(call.Env(), call[0], &transcoder) == napi_ok) {
    destroy(call.Env(), transcoder, nullptr);
  }
  return call.Env().Undefined();
}

Napi::Value inflateBlock(const Napi::CallbackInfo& call) {
  const Arguments arguments(call);
  const Elements<uint8_t> block = arguments.bytes(0);
  const Elements<uint8_t> target = arguments.bytes(1);
  // ISA-L trusts that its input holds still, which the target, or another thread, could else change.
  const std::vector<uint8_t> copy(block.data,
                                  block.data + std::min(block.size, codec::bgzf::kMaxBlockSize + 1));
  const std::unique_ptr<inflate_state> state(new inflate_state);
  return Napi::Boolean::New(call.Env(),
                            codec::bgzf::inflate(*state, copy.data(), copy.size(), target.data, target.size));
}

// node-addon-api lets any exception but its own end the process.
template <Napi::Value (*Function)(const Napi::CallbackInfo&)>
Napi::Value guarded(const Napi::CallbackInfo& call) {
  try {
    return Function(call);
  } catch (const std::bad_alloc&) {
    throw Napi::RangeError::New(call.Env(), "there is not enough memory for the codec");
  }
}

}  // namespace

void registerCodecs(Napi::Env env, Napi::Object exports) {
  Napi::Array names = Napi::Array::New(env);
  for (const char* name : {"gzip", "bgzf", "zstd"}) names.Set(names.Length(), name);
  Napi::Object codecs = Napi::Object::New(env);
  codecs.Set("names", names);
  codecs.Set("open", Napi::Function::New<guarded<open>>(env));
  codecs.Set("wantsInput", Napi::Function::New<guarded<wantsInput>>(env));
  codecs.Set("feed", Napi::Function::New<guarded<feed>>(env));
  codecs.Set("finish", Napi::Function::New<guarded<finish>>(env));
  codecs.Set("drain", Napi::Function::New<guarded<drain>>(env));
  codecs.Set("faultOffset", Napi::Function::New<guarded<faultOffset>>(env));
  codecs.Set("close", Napi::Function::New<guarded<close>>(env));
  codecs.Set("inflateBlock", Napi::Function::New<guarded<inflateBlock>>(env));
  exports.Set("codecs", codecs);
}

}  // namespace seqlane

#else

namespace seqlane {
void registerCodecs(Napi::Env, Napi::Object) {}
}  // namespace seqlane

#endif
