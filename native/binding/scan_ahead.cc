// Binds scanning ahead. JavaScript sees the slots, but native code owns them: they live until this object and
// every ArrayBuffer over them are gone, so no transfer or collection can free what the thread writes to.
#include "io/scan_ahead.h"

#include <atomic>
#include <cstring>
#include <memory>
#include <new>

#include "binding/kernel_call.h"

namespace seqlane {
namespace {

// Counted by hand, as std::shared_ptr would tie a prebuild to glibc 2.32.
struct SharedSlots : Slots {
  std::atomic<int> owners{1};
};

struct LetGo {
  void operator()(SharedSlots* slots) const {
    if (--slots->owners == 0) delete slots;
  }
};

// Its thread ends on `stop`, or when the object is collected or its environment ends.
class ScanAheadObject : public Napi::ObjectWrap<ScanAheadObject> {
 public:
  explicit ScanAheadObject(const Napi::CallbackInfo& call)
      : ObjectWrap(call), kernels_(&KernelCall(call).kernels) {
    slots_.reset(new (std::nothrow) SharedSlots);
    if (!slots_) throw Napi::RangeError::New(call.Env(), "there is no memory to scan ahead");
    Napi::Array memory = Napi::Array::New(call.Env());
    uint32_t length = 0;
    for (Slot& slot : *slots_) {
      memory.Set(length++, share(slot.bytes, sizeof slot.bytes));
      memory.Set(length++, share(slot.scratch, sizeof slot.scratch));
    }
    call.This().As<Napi::Object>().Set("memory", memory);
  }

  void start(const Napi::CallbackInfo& call) {
    const Arguments arguments(call);
    const FileHandle file = arguments.file(0);
    const uint64_t position = arguments.position(1);
    const ScanPlan plan{kernels_, static_cast<uint8_t>(arguments.flag(2) ? '@' : '>'), rulesAt(arguments, 3)};
    stop(call);
    try {
      scanner_ = std::make_unique<ScanAhead>(*slots_, file, position, plan);
    } catch (const std::bad_alloc&) {
      // It then gives nothing, and the caller reads for itself.
    }
  }

  Napi::Value take(const Napi::CallbackInfo& call) {
    const Arguments arguments(call);
    const Range range = rangeOf(arguments, 0);
    const Span unfinished{range.bytes.data + range.start, static_cast<ptrdiff_t>(range.end - range.start)};
    if (unfinished.length > Slot::kHeadroom) arguments.refuseRange(1, "within the headroom of the end");
    const bool mayBlock = arguments.flag(3);
    int32_t* const found = arguments.integers(4, 4).data;
    if (!scanner_) return toNumber(call, 0);
    const Slot* const slot = scanner_->take(unfinished, mayBlock);
    if (!slot) return toNumber(call, scanner_->hasEnded() ? 0 : -1);
    found[0] = static_cast<int32_t>(slot - slots_->data());
    found[1] = Slot::kHeadroom;
    found[2] = slot->rowCount > 0 ? slot->rows[0].start : -1;
    found[3] = static_cast<int32_t>(slot->rowCount);
    return toNumber(call, slot->size);
  }

  void copyRows(const Napi::CallbackInfo& call) {
    const Slot* const slot = held();
    if (!slot) return;
    const size_t size = static_cast<size_t>(slot->rowCount + 1) * sizeof(SequenceRow);
    std::memcpy(Arguments(call).integers(0, size / sizeof(int32_t)).data, slot->rows, size);
  }

  void fetch(const Napi::CallbackInfo&) {
    if (const Slot* const slot = held()) slot->fetch();
  }

  void stop(const Napi::CallbackInfo&) { scanner_.reset(); }

 private:
  const Slot* held() const { return scanner_ ? scanner_->held() : nullptr; }

  Napi::ArrayBuffer share(uint8_t* bytes, size_t size) const {
    // Counted first: if this throws, a runtime may or may not have taken the memory, and a leak is the safe
    // guess.
    slots_->owners++;
    const auto finalize = [](Napi::Env, void*, SharedSlots* slots) { LetGo()(slots); };
    return Napi::ArrayBuffer::New(Env(), bytes, size, finalize, slots_.get());
  }

  const Kernels* const kernels_;
  std::unique_ptr<SharedSlots, LetGo> slots_;
  // Declared after the slots, so that its thread ends before they go.
  std::unique_ptr<ScanAhead> scanner_;
};

}  // namespace

void addScanAhead(Napi::Object layer, const Kernels* kernels) {
  using Self = ScanAheadObject;
  layer.Set("ScanAhead",
            Self::DefineClass(
                layer.Env(), "ScanAhead",
                {Self::InstanceMethod<&Self::start>("start"), Self::InstanceMethod<&Self::take>("take"),
                 Self::InstanceMethod<&Self::copyRows>("copyRows"),
                 Self::InstanceMethod<&Self::fetch>("fetch"), Self::InstanceMethod<&Self::stop>("stop"),
                 Self::StaticValue("headroom", Napi::Number::New(layer.Env(), Slot::kHeadroom))},
                const_cast<Kernels*>(kernels)));
}

}  // namespace seqlane
