#include "io/scan_ahead.h"

#include <algorithm>
#include <cstring>

namespace seqlane {
namespace {

// Scans from the first of a few lines that start with the marker and from which the scanner takes a record.
void scan(Slot& slot, const ScanPlan& plan) {
  // A quality line may start with '@' too. In wrapped FASTQ no line will do.
  constexpr int kAttempts = 3;
  Chunk chunk{slot.bytes, Slot::kHeadroom, Slot::kHeadroom + slot.size, false};
  slot.rowCount = 0;
  for (int attempt = 0; attempt < kAttempts && slot.rowCount == 0;) {
    const void* const lineFeed =
        std::memchr(slot.bytes + chunk.start, '\n', static_cast<size_t>(chunk.end - chunk.start));
    if (!lineFeed) return;
    chunk.start = static_cast<const uint8_t*>(lineFeed) + 1 - slot.bytes;
    if (slot.bytes[chunk.start] != plan.marker) continue;
    attempt++;
    slot.rowCount =
        plan.marker == '@'
            ? plan.kernels->scanFastq(chunk, plan.rules, slot.rows, Slot::kMostRows)
            : plan.kernels->scanFasta(chunk, plan.rules, slot.rows, Slot::kMostRows, slot.scratch);
  }
}

}  // namespace

void Slot::fetch() const {
  // Each stream gets a prefetcher of its own.
  constexpr ptrdiff_t kStreams = 4;
  const volatile uint8_t* const chunk = bytes + kHeadroom;
  const ptrdiff_t part = size / kStreams;
  for (ptrdiff_t at = 0; at < part; at += 64) {
    for (ptrdiff_t stream = 0; stream < kStreams; stream++) static_cast<void>(chunk[stream * part + at] + 0);
  }
}

ScanAhead::ScanAhead(Slots& slots, FileHandle file, uint64_t start, const ScanPlan& plan)
    : slots_(slots), file_(duplicateFile(file)), start_(start), plan_(plan) {
  for (size_t index = 0; index < kSlots; index++) {
    (index < kCallerSlots ? callerSpare_ : threadSpare_).push_back(&slots[index]);
  }
  ended_ = file_ == kNoFile || helpers_.allow(1) == 0;
}

ScanAhead::~ScanAhead() {
  helpers_.stop();
  if (file_ != kNoFile) closeFile(file_);
}

bool ScanAhead::step() {
  const Locked locked(monitor_);
  if (threadSpare_.empty()) return false;
  fillNext(threadSpare_);
  monitor_.notifyAll();
  return true;
}

// Needs the monitor, and gives it up while it works.
void ScanAhead::fillNext(std::vector<Slot*>& spare) {
  Slot& slot = *spare.back();
  spare.pop_back();
  const uint64_t index = claimed_++;
  {
    const Unlocked unlocked(monitor_);
    uint8_t* const target = slot.bytes + Slot::kHeadroom;
    const uint64_t position = start_ + index * Slot::kChunkSize;
    slot.size = std::max<ptrdiff_t>(readAt(file_, target, Slot::kChunkSize, position), 0);
    target[slot.size] = '\n';
    scan(slot, plan_);
  }
  filled_[index % kSlots].store(&slot, std::memory_order_release);
}

Slot* ScanAhead::awaitNext(bool mayBlock) {
  // A cached chunk takes about as long to read as a sleeping thread takes to wake, so look for a while first.
  constexpr int kLooks = 100000;
  const std::atomic<Slot*>& next = filled_[taken_ % kSlots];
  while (mayBlock && !callerSpare_.empty() && !next.load(std::memory_order_acquire)) {
    const Locked locked(monitor_);
    fillNext(callerSpare_);
  }
  for (int look = 0; look < kLooks; look++) {
    if (Slot* const slot = next.load(std::memory_order_acquire)) return slot;
  }
  // The caller's slots are all in use only if the next chunk has been begun, so this never waits for the
  // pool.
  const Locked locked(monitor_);
  while (mayBlock && !next.load()) monitor_.wait();
  return next.load();
}

void ScanAhead::release(Slot* slot) {
  if (slot < &slots_[kCallerSlots]) return callerSpare_.push_back(slot);
  const Locked locked(monitor_);
  threadSpare_.push_back(slot);
  // Waking the thread for several slots at a time keeps system calls off the caller's path.
  if (threadSpare_.size() == (kSlots - kCallerSlots) / 2) helpers_.wake();
}

const Slot* ScanAhead::take(Span unfinished, bool mayBlock) {
  Slot* const slot = ended_ ? nullptr : awaitNext(mayBlock);
  if (!slot) return nullptr;
  // After a short read, the chunks behind it would leave a hole.
  ended_ = slot->size < Slot::kChunkSize;
  if (slot->size == 0) return nullptr;
  filled_[taken_++ % kSlots].store(nullptr, std::memory_order_relaxed);
  if (unfinished.length > 0) {
    std::memmove(slot->bytes + Slot::kHeadroom - unfinished.length, unfinished.bytes,
                 static_cast<size_t>(unfinished.length));
  }
  if (held_) release(held_);
  return held_ = slot;
}

}  // namespace seqlane
