#include "io/read_ahead.h"

#include <algorithm>
#include <cstring>

namespace seqlane {

ReadAhead::ReadAhead(FileHandle file, uint64_t start, uint64_t end)
    : slots_(new Slot[kSlots]), file_(duplicateFile(file)), end_(end), unclaimedPosition_(start) {
  ended_ = file_ == kNoFile || start >= end || !thread_.start([this] { fillSlots(); });
}

ReadAhead::~ReadAhead() {
  {
    const Locked locked(monitor_);
    stopping_ = true;
    monitor_.notifyAll();
  }
  thread_.join();
  if (file_ != kNoFile) closeFile(file_);
}

void ReadAhead::fillSlots() {
  const Locked locked(monitor_);
  while (!stopping_ && unclaimedPosition_ < end_) {
    if (claimed_ - released_ == kSlots) {
      monitor_.wait();
      continue;
    }
    Slot& slot = slots_[claimed_++ % kSlots];
    const uint64_t position = unclaimedPosition_;
    const auto wanted = static_cast<size_t>(std::min<uint64_t>(kSlotSize, end_ - position));
    unclaimedPosition_ += wanted;
    {
      const Unlocked unlocked(monitor_);
      slot.size = static_cast<size_t>(std::max<ptrdiff_t>(readAt(file_, slot.bytes, wanted, position), 0));
      slot.isLast = slot.size < wanted;
    }
    filled_.store(claimed_, std::memory_order_release);
    monitor_.notifyAll();
    if (slot.isLast) return;
  }
}

// Whether the next slot is whole. False if the thread has not started on it.
bool ReadAhead::awaitSlot() {
  // A cached slot takes about as long to read as a sleeping thread takes to wake, so look for a while first.
  constexpr int kLooks = 100000;
  for (int look = 0; look < kLooks; look++) {
    if (filled_.load(std::memory_order_acquire) > released_) return true;
  }
  const Locked locked(monitor_);
  while (claimed_ > released_ && filled_.load() == released_) monitor_.wait();
  return claimed_ > released_;
}

void ReadAhead::releaseSlot() {
  taken_ = 0;
  const Locked locked(monitor_);
  // Waking the thread for half a ring at a time keeps system calls off the caller's path.
  if (claimed_ - ++released_ == kSlots / 2) monitor_.notifyAll();
}

size_t ReadAhead::read(uint8_t* target, size_t size) {
  while (!ended_) {
    if (awaitSlot()) {
      const Slot& slot = slots_[released_ % kSlots];
      const size_t count = std::min(size, slot.size - taken_);
      std::memcpy(target, slot.bytes + taken_, count);
      taken_ += count;
      if (taken_ == slot.size) {
        ended_ = slot.isLast;
        releaseSlot();
      }
      return count;
    }
    // The thread has no core. Read in its place, not after it.
    const Locked locked(monitor_);
    if (claimed_ > released_) continue;
    const auto wanted = static_cast<size_t>(std::min<uint64_t>(size, end_ - unclaimedPosition_));
    const ptrdiff_t count = readAt(file_, target, wanted, unclaimedPosition_);
    if (count <= 0) break;
    unclaimedPosition_ += static_cast<uint64_t>(count);
    return static_cast<size_t>(count);
  }
  ended_ = true;
  return 0;
}

}  // namespace seqlane
