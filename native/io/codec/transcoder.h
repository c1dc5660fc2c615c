// Runs a decoder between an input ring and a queue of jobs, on the pool's threads and on the caller's.
// Those helpers touch only this object's memory and never wait, so they can always be stopped.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "codec.h"
#include "forecasts.h"
#include "input_ring.h"
#include "io/pool.h"
#include "io/threads.h"

namespace seqlane::codec {

// All public methods belong to one thread, the caller's. They mean what lib/codec/transcoder.ts says.
class Transcoder {
 public:
  static constexpr size_t kFeedSize = 128 * 1024;
  // Below this many bytes, in or out, a thread would cost more than it saves.
  static constexpr uint64_t kThreadThreshold = 1024 * 1024;
  // The input of one forecast: long beside the search for its start, while its result stays in the cache.
  static constexpr size_t kStretchSize = 256 * 1024;

  // `threads` counts the caller's.
  Transcoder(std::unique_ptr<Codec> codec, size_t threads, uint64_t threadThreshold = kThreadThreshold,
             size_t stretchSize = kStretchSize);

  bool wantsInput();
  // Only while `wantsInput()`, and at most kFeedSize bytes.
  void feed(const uint8_t* bytes, size_t size);
  void finish();
  // Returns a count, or a Status. `size` must not be 0.
  ptrdiff_t drain(uint8_t* target, size_t size);
  uint64_t faultOffset() const { return faultOffset_; }
  const std::vector<uint8_t>& faultBytes() const { return faultBytes_; }
  std::optional<uint64_t> noticeOffset(Notice notice) const { return notices_[static_cast<size_t>(notice)]; }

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
  size_t drainFirstJob(uint8_t* target, size_t size);
  void offerWork();
  void spread();
  bool growRing(size_t size, size_t overlap);
  bool work(bool isCaller);
  Entry* waitingEntry() const;
  void complete(Entry& entry);
  bool canForecast() const;
  void forecast();
  bool canAdvance() const;
  template <typename Run>
  void runFirstStage(Run run);
  void advance();
  size_t advanceInto(uint8_t* target, size_t size);
  std::unique_ptr<Entry> emptyEntry();

  const std::unique_ptr<Codec> codec_;
  const size_t threads_;
  const uint64_t threadThreshold_;

  // The caller's alone.
  size_t helpersAsked_ = 0;
  uint64_t drained_ = 0;
  Status outcome_ = Status::kStarved;
  uint64_t faultOffset_ = 0;
  std::vector<uint8_t> faultBytes_;
  NoticeOffsets notices_;

  // Guards all below. The first stage and the forecasts read the ring's bytes up to `fed_`; the caller writes
  // only over those that none of them needs.
  Monitor monitor_;
  InputRing ring_;
  std::vector<InputRing> oldRings_;  // A stage may have been reading when the ring grew.
  uint64_t fed_ = 0;
  uint64_t offered_ = 0;  // The end of what the first stage was last given,
  uint64_t used_ = 0;     // and of what it took.
  Forecasts forecasts_;
  uint64_t forecastHint_ = 0;
  std::deque<std::unique_ptr<Entry>> queue_;
  std::vector<std::unique_ptr<Entry>> spare_;
  std::vector<std::unique_ptr<Finisher>> idleFinishers_;
  size_t queueLimit_ = 1;
  bool finished_ = false;
  bool advancing_ = false;
  bool codecStarved_ = true;
  bool codecEnded_ = false;
  bool wantsForecasts_ = false;
  bool hasForecastRing_ = false;
  bool sawPieces_ = false;
  bool outOfMemory_ = false;

  Helpers helpers_;  // Last, so that its steps have ended before anything else is destroyed.
};

}  // namespace seqlane::codec
