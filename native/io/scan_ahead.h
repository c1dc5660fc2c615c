#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "io/file.h"
#include "io/pool.h"
#include "io/threads.h"
#include "scan/kernels.h"

namespace seqlane {

// Which scanner to run, and how. The marker is '@' or '>'.
struct ScanPlan {
  const Kernels* kernels;
  uint8_t marker;
  SequenceRules rules;
};

// One chunk of a file, and the records that were found in it. Only touched pages cost memory.
struct Slot {
  // The chunk starts here, which leaves room for the unfinished record of the chunk before it.
  static constexpr ptrdiff_t kHeadroom = 256 * 1024;
  static constexpr ptrdiff_t kChunkSize = 512 * 1024;
  // Of shorter records than this allows for, the caller scans the rest.
  static constexpr ptrdiff_t kMostRows = kChunkSize / 48;

  // An LF follows the chunk.
  alignas(64) uint8_t bytes[kHeadroom + kChunkSize + kPadding];
  alignas(64) uint8_t scratch[kChunkSize + kPadding];
  ptrdiff_t size;
  // A scan from a line that looks like a header. Only a caller whose records end there knows that it is one.
  ptrdiff_t rowCount;
  SequenceRow rows[kMostRows + 1];

  // Draws the chunk into this core's cache. Stepping through it record by record, from another core's, is
  // slower.
  void fetch() const;
};

using Slots = std::array<Slot, 6>;

// Reads and scans a regular file, chunk by chunk, on one of the pool's threads and on the caller whenever it
// would wait for that thread. Each scans what it has read itself: moving bytes to another core costs as much
// as reading them. It reports no error: it just ends early, and the caller's own next read finds out why.
class ScanAhead {
 public:
  // `slots` must outlive it. It works on a duplicate of `file`, so the caller may close its own at any time.
  ScanAhead(Slots& slots, FileHandle file, uint64_t start, const ScanPlan& plan);
  ScanAhead(const ScanAhead&) = delete;
  ScanAhead& operator=(const ScanAhead&) = delete;
  ~ScanAhead();

  // The next chunk, with `unfinished` (at most `kHeadroom`) copied in front of it. It is the caller's until
  // the next one is taken. Null at the end, and if not `mayBlock` also while the chunk is still being read.
  const Slot* take(Span unfinished, bool mayBlock);
  // The chunk that was taken last, if any.
  const Slot* held() const { return held_; }
  bool hasEnded() const { return ended_; }

 private:
  // The caller has slots of its own, so that none moves from one core's cache to the other's.
  static constexpr size_t kCallerSlots = 2;
  static constexpr size_t kSlots = std::tuple_size_v<Slots>;

  bool step();
  void fillNext(std::vector<Slot*>& spare);
  Slot* awaitNext(bool mayBlock);
  void release(Slot* slot);

  Slots& slots_;
  const FileHandle file_;
  const uint64_t start_;
  const ScanPlan plan_;

  Monitor monitor_;
  // These change under the monitor.
  std::vector<Slot*> threadSpare_;
  uint64_t claimed_ = 0;
  // Chunk `n`, once it is whole, at `n % kSlots`. The caller also looks without the monitor.
  std::array<std::atomic<Slot*>, kSlots> filled_{};

  // The caller's own.
  std::vector<Slot*> callerSpare_;
  Slot* held_ = nullptr;
  uint64_t taken_ = 0;
  bool ended_ = false;

  Helpers helpers_{[this] { return step(); }};
};

}  // namespace seqlane
