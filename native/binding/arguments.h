// Checked access to a call's arguments. Each check throws a JavaScript error, and none runs JavaScript,
// so a buffer cannot be detached between its check and its use.
#pragma once

#include <napi.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>

#include "io/file.h"

namespace seqlane {

// A typed array's elements. Borrowed: valid until the call returns. Empty once the array was transferred.
template <typename Element>
struct Elements {
  Element* data;
  size_t size;
};

class Arguments {
 public:
  explicit Arguments(const Napi::CallbackInfo& call) : call_(call) {}

  Elements<uint8_t> bytes(size_t index, size_t least = 0) const {
    return elements<uint8_t>(index, napi_uint8_array, "Uint8Array", least);
  }
  Elements<int32_t> integers(size_t index, size_t least = 0) const {
    return elements<int32_t>(index, napi_int32_array, "Int32Array", least);
  }
  Elements<double> doubles(size_t index, size_t least = 0) const {
    return elements<double>(index, napi_float64_array, "Float64Array", least);
  }

  // A whole number from 0 to `most`.
  uint64_t whole(size_t index, uint64_t most) const {
    double value = 0;
    if (napi_get_value_double(call_.Env(), call_[index], &value) != napi_ok) refuseType(index, "number");
    if (!(value >= 0 && value <= static_cast<double>(most)) ||
        value != static_cast<double>(static_cast<uint64_t>(value))) {
      refuseRange(index, "a whole number from 0 to " + std::to_string(most));
    }
    return static_cast<uint64_t>(value);
  }

  // A position in a file.
  uint64_t position(size_t index) const { return whole(index, uint64_t{1} << 53); }

  // A descriptor from Node.
  FileHandle file(size_t index) const {
    return fileOfDescriptor(static_cast<int>(whole(index, std::numeric_limits<int>::max())));
  }

  bool flag(size_t index) const {
    bool value = false;
    if (napi_get_value_bool(call_.Env(), call_[index], &value) != napi_ok) refuseType(index, "boolean");
    return value;
  }

  std::string text(size_t index) const {
    if (!call_[index].IsString()) refuseType(index, "string");
    return call_[index].As<Napi::String>().Utf8Value();
  }

  [[noreturn]] void refuseType(size_t index, const std::string& type) const {
    throw Napi::TypeError::New(call_.Env(), "argument " + std::to_string(index + 1) + " must be a " + type);
  }
  [[noreturn]] void refuseRange(size_t index, const std::string& expected) const {
    throw Napi::RangeError::New(call_.Env(),
                                "argument " + std::to_string(index + 1) + " must be " + expected);
  }

 private:
  template <typename Element>
  Elements<Element> elements(size_t index, napi_typedarray_type expected, const char* name,
                             size_t least) const {
    napi_typedarray_type type = napi_int8_array;
    size_t size = 0;
    void* data = nullptr;
    const napi_status status =
        napi_get_typedarray_info(call_.Env(), call_[index], &type, &size, &data, nullptr, nullptr);
    if (status != napi_ok || type != expected) refuseType(index, name);
    if (size < least) refuseRange(index, "at least " + std::to_string(least) + " elements long");
    return {static_cast<Element*>(data), size};
  }

  const Napi::CallbackInfo& call_;
};

}  // namespace seqlane
