#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "io/file.h"
#include "io/threads.h"

namespace seqlane {

// Reads a range of a regular file on a thread of its own, into a ring that only native code sees.
// It reports no error: it just ends early, and the caller's own next read finds out why.
class ReadAhead {
 public:
  // Works on a duplicate of `file`, so the caller may close its own at any time.
  ReadAhead(FileHandle file, uint64_t start, uint64_t end);
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;
  ~ReadAhead();

  // Copies the next bytes. Returns their count, or 0 once there are no more.
  size_t read(uint8_t* target, size_t size);

 private:
  static constexpr size_t kSlotSize = 256 * 1024;
  static constexpr uint64_t kSlots = 8;

  struct Slot {
    alignas(64) uint8_t bytes[kSlotSize];
    size_t size;
    bool isLast;
  };

  void fillSlots();
  bool awaitSlot();
  void releaseSlot();

  const std::unique_ptr<Slot[]> slots_;
  const FileHandle file_;
  const uint64_t end_;

  Monitor monitor_;
  // These four change under the monitor. Slots from `released_` up to `claimed_` are in use.
  uint64_t unclaimedPosition_;
  uint64_t claimed_ = 0;
  uint64_t released_ = 0;
  bool stopping_ = false;
  // Slots below this are whole. It changes under the monitor too, and is read without it.
  std::atomic<uint64_t> filled_{0};

  // The caller's own.
  size_t taken_ = 0;
  bool ended_ = false;

  Thread thread_;
};

}  // namespace seqlane
