// Runs a codec between an input ring and a queue of jobs, on worker threads and on the caller's.
// Workers touch only this object's memory and wait only for its owner, so they can always be stopped.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "codec.h"
#include "io/threads.h"

namespace seqlane::codec {

// All public methods belong to one thread, the caller's. They mean what lib/codec/transcoder.ts says.
class Transcoder {
 public:
  static constexpr size_t kFeedSize = 128 * 1024;
  // Below this many bytes, in or out, a thread would cost more than it saves.
  static constexpr uint64_t kThreadThreshold = 1024 * 1024;

  // `threads` counts the caller's.
  Transcoder(std::unique_ptr<Codec> codec, size_t threads, uint64_t threadThreshold = kThreadThreshold);
  ~Transcoder();

  bool wantsInput();
  // Only while `wantsInput()`, and at most kFeedSize bytes.
  void feed(const uint8_t* bytes, size_t size);
  void finish();
  // Returns a count, or a Status. `size` must not be 0.
  ptrdiff_t drain(uint8_t* target, size_t size);
  uint64_t faultOffset() const { return faultOffset_; }

 private:
  enum class Stage { kWaiting, kFinishing, kDone };
  struct Entry {
    explicit Entry(size_t capacity) : job(capacity) {}
    Job job;
    Stage stage = Stage::kDone;
    size_t drained = 0;
  };

  // These need the lock. Those that run a stage give it up meanwhile.
  bool hasRoom() const;
  void startWorkers();
  bool work(std::unique_ptr<Finisher>& finisher);
  bool canAdvance() const;
  void advance();
  std::unique_ptr<Entry> emptyEntry();

  const std::unique_ptr<Codec> codec_;
  const uint64_t threadThreshold_;

  // The caller's alone.
  std::unique_ptr<Finisher> callerFinisher_;
  std::deque<Thread> workers_;
  size_t workerLimit_;
  uint64_t drained_ = 0;
  Status outcome_ = Status::kStarved;
  uint64_t faultOffset_ = 0;

  // Guards all below. The ring holds the stream's bytes from `used_` to `fed_`, which only the thread that
  // set `advancing_` reads; the caller writes only the rest.
  Monitor monitor_;
  Memory ring_;
  size_t ringSize_ = kFeedSize;
  uint64_t fed_ = 0;
  uint64_t used_ = 0;
  std::deque<std::unique_ptr<Entry>> queue_;
  std::vector<std::unique_ptr<Entry>> spare_;
  size_t queueLimit_ = 1;
  bool finished_ = false;
  bool advancing_ = false;
  bool codecStarved_ = true;
  bool codecEnded_ = false;
  bool sawPieces_ = false;
  bool outOfMemory_ = false;
  bool stopping_ = false;
};

}  // namespace seqlane::codec
