#include "transcoder.h"

#include <cstring>
#include <new>
#include <utility>

namespace seqlane::codec {
namespace {

// Enough input to keep the workers busy while the caller is away parsing, or reading a mate's file.
constexpr size_t kThreadedRingSize = 8 * Transcoder::kFeedSize;
constexpr size_t kJobsPerWakeUp = 3;

// Copies the stream's bytes from `offset` on into a ring.
void store(uint8_t* ring, size_t ringSize, uint64_t offset, const uint8_t* bytes, size_t size) {
  const size_t at = static_cast<size_t>(offset % ringSize);
  const size_t first = std::min(size, ringSize - at);
  std::memcpy(ring + at, bytes, first);
  std::memcpy(ring, bytes + first, size - first);
}

}  // namespace

Transcoder::Transcoder(std::unique_ptr<Codec> codec, size_t threads, uint64_t threadThreshold)
    : codec_(std::move(codec)),
      threadThreshold_(threadThreshold),
      workerLimit_(threads > 0 ? threads - 1 : 0),
      ring_(allocate(kFeedSize)) {}

Transcoder::~Transcoder() {
  {
    Locked locked(monitor_);
    stopping_ = true;
    monitor_.notifyAll();
  }
  workers_.clear();
}

bool Transcoder::wantsInput() {
  Locked locked(monitor_);
  return hasRoom();
}

void Transcoder::feed(const uint8_t* bytes, size_t size) {
  if (size == 0) return;
  // Only this thread changes the ring's place and `fed_`, so it may read them without the lock.
  store(ring_.get(), ringSize_, fed_, bytes, size);
  Locked locked(monitor_);
  fed_ += size;
  if (codecStarved_) monitor_.notifyAll();
}

void Transcoder::finish() {
  Locked locked(monitor_);
  finished_ = true;
  monitor_.notifyAll();
}

ptrdiff_t Transcoder::drain(uint8_t* target, size_t size) {
  Locked locked(monitor_);
  while (outcome_ == Status::kStarved) {
    if (queue_.empty() || queue_.front()->stage != Stage::kDone) {
      if (outOfMemory_) return static_cast<ptrdiff_t>(outcome_ = Status::kOutOfMemory);
      if (queue_.empty() && !advancing_ && !canAdvance()) break;
      startWorkers();
      if (codec_->prefersInput() && hasRoom()) break;
      if (!work(callerFinisher_)) monitor_.wait();
      continue;
    }
    Entry& entry = *queue_.front();
    const size_t count = std::min(size, entry.job.size - entry.drained);
    {
      Unlocked unlocked(monitor_);
      std::memcpy(target, entry.job.output.get() + entry.drained, count);
    }
    entry.drained += count;
    drained_ += count;
    if (entry.drained == entry.job.size) {
      outcome_ = entry.job.status;
      faultOffset_ = entry.job.faultOffset;
      spare_.push_back(std::move(queue_.front()));
      queue_.pop_front();
      monitor_.notifyAll();
    }
    if (count > 0) {
      startWorkers();
      return static_cast<ptrdiff_t>(count);
    }
  }
  return static_cast<ptrdiff_t>(outcome_);
}

bool Transcoder::hasRoom() const { return !finished_ && ringSize_ - (fed_ - used_) >= kFeedSize; }

void Transcoder::startWorkers() {
  // The first stage is serial, so a stream without pieces has work for only one.
  const size_t wanted = sawPieces_ ? workerLimit_ : std::min<size_t>(workerLimit_, 1);
  if (workers_.size() >= wanted || codecEnded_ || std::max(used_, drained_) < threadThreshold_) return;
  try {
    if (workers_.empty()) {
      Memory larger = allocate(kThreadedRingSize);
      for (uint64_t offset = used_; offset < fed_; offset += kFeedSize - offset % kFeedSize) {
        const size_t at = static_cast<size_t>(offset % kFeedSize);
        const size_t size = std::min(static_cast<size_t>(fed_ - offset), kFeedSize - at);
        store(larger.get(), kThreadedRingSize, offset, ring_.get() + at, size);
      }
      ring_ = std::move(larger);
      ringSize_ = kThreadedRingSize;
    }
    const auto serve = [this] {
      std::unique_ptr<Finisher> finisher;
      Locked locked(monitor_);
      while (!stopping_) {
        if (!work(finisher)) monitor_.wait();
      }
    };
    while (workers_.size() < wanted && workers_.emplace_back().start(serve)) {
      queueLimit_ = 2 * workers_.size() + 4;
    }
    if (workers_.back().started()) return;
  } catch (const std::bad_alloc&) {
  }
  // The system has no more to give. The caller does whatever work is left over.
  workerLimit_ = 0;
}

// Runs one stage of one job: the oldest that it can, unless making room for input comes first.
// Returns false if there is nothing to do.
bool Transcoder::work(std::unique_ptr<Finisher>& finisher) {
  if (outOfMemory_) return false;
  const auto waiting = std::find_if(queue_.begin(), queue_.end(),
                                    [](const auto& entry) { return entry->stage == Stage::kWaiting; });
  try {
    if (waiting != queue_.end() && !(codec_->prefersInput() && canAdvance())) {
      Entry& entry = **waiting;
      entry.stage = Stage::kFinishing;
      {
        Unlocked unlocked(monitor_);
        if (!finisher) finisher = codec_->makeFinisher();
        finisher->finish(entry.job);
      }
      entry.stage = Stage::kDone;
    } else if (canAdvance()) {
      advance();
    } else {
      return false;
    }
  } catch (const std::bad_alloc&) {
    outOfMemory_ = true;
  }
  // A serial stream is as fast as its one worker, and waking the caller costs that worker time. So while it
  // can go on, it wakes the caller for several jobs at once.
  const bool goesOn = &finisher != &callerFinisher_ && !sawPieces_ && !outOfMemory_ && canAdvance();
  if (!goesOn || queue_.size() >= kJobsPerWakeUp) monitor_.notifyAll();
  return true;
}

bool Transcoder::canAdvance() const {
  return !advancing_ && !codecEnded_ && queue_.size() < queueLimit_ &&
         (!codecStarved_ || used_ < fed_ || finished_);
}

void Transcoder::advance() {
  std::unique_ptr<Entry> entry = emptyEntry();
  const size_t at = static_cast<size_t>(used_ % ringSize_);
  const size_t size = std::min(static_cast<size_t>(fed_ - used_), ringSize_ - at);
  Input input{ring_.get() + at, size, used_, finished_ && used_ + size == fed_};
  Job& job = entry->job;
  bool starved = false;
  const size_t lastDrained = std::exchange(entry->drained, 0);
  const bool threaded = queueLimit_ > 1;
  advancing_ = true;
  {
    Unlocked unlocked(monitor_);
    // Takes the lines back from the caller's cache in one sweep. An inflater's small stores would wait for
    // each.
    if (threaded) std::memset(job.output.get(), 0, lastDrained);
    starved = codec_->advance(input, job);
  }
  advancing_ = false;
  used_ = input.offset;
  codecStarved_ = starved;
  codecEnded_ = job.status != Status::kStarved;
  const bool hasPieces = !job.pieces.empty();
  sawPieces_ |= hasPieces;
  entry->stage = hasPieces ? Stage::kWaiting : Stage::kDone;
  if (hasPieces || job.size > 0 || codecEnded_) {
    queue_.push_back(std::move(entry));
  } else {
    spare_.push_back(std::move(entry));
  }
}

std::unique_ptr<Transcoder::Entry> Transcoder::emptyEntry() {
  if (spare_.empty()) return std::make_unique<Entry>(codec_->jobCapacity());
  std::unique_ptr<Entry> entry = std::move(spare_.back());
  spare_.pop_back();
  entry->job.size = 0;
  entry->job.input.clear();
  entry->job.pieces.clear();
  return entry;
}

}  // namespace seqlane::codec
