#include "transcoder.h"

#include <cstring>
#include <new>
#include <utility>

namespace seqlane::codec {
namespace {

constexpr size_t kLeastRingSize = Transcoder::kFeedSize + Input::kMaxLeftOver;
// Enough input to keep the helpers busy while the caller is away parsing, or reading a mate's file.
constexpr size_t kThreadedRingSize = 8 * Transcoder::kFeedSize;
constexpr size_t kJobsPerWakeUp = 3;
// For less than this, starting the first stage costs more than a copy.
constexpr size_t kLeastDirectSize = 96 * 1024;

}  // namespace

Transcoder::Transcoder(std::unique_ptr<Codec> codec, size_t threads, uint64_t threadThreshold,
                       size_t stretchSize)
    : codec_(std::move(codec)),
      threads_(threads),
      threadThreshold_(threadThreshold),
      ring_(kLeastRingSize, Input::kMaxLeftOver),
      forecasts_(stretchSize, threads + 2),
      helpers_([this] {
        Locked locked(monitor_);
        return work(false);
      }) {}

bool Transcoder::wantsInput() {
  Locked locked(monitor_);
  return hasRoom();
}

void Transcoder::feed(const uint8_t* bytes, size_t size) {
  if (size == 0) return;
  // Only this thread changes the ring and `fed_`, so it may read them without the lock.
  ring_.store(fed_, bytes, size);
  Locked locked(monitor_);
  fed_ += size;
  offerWork();
}

void Transcoder::finish() {
  Locked locked(monitor_);
  finished_ = true;
  offerWork();
}

ptrdiff_t Transcoder::drain(uint8_t* target, size_t size) {
  Locked locked(monitor_);
  while (outcome_ == Status::kStarved) {
    size_t count = 0;
    if (!queue_.empty() && queue_.front()->stage == Stage::kDone) {
      count = drainFirstJob(target, size);
    } else if (outOfMemory_) {
      outcome_ = Status::kOutOfMemory;
    } else if (queue_.empty() && !advancing_ && codecStarved_ && offered_ == fed_ && hasRoom()) {
      break;
    } else {
      spread();
      if (queue_.empty() && size >= kLeastDirectSize && canAdvance()) count = advanceInto(target, size);
      if (count == 0 && !work(true)) monitor_.wait();
    }
    if (count == 0) continue;
    drained_ += count;
    spread();
    return static_cast<ptrdiff_t>(count);
  }
  return static_cast<ptrdiff_t>(outcome_);
}

bool Transcoder::hasRoom() const {
  return !finished_ && ring_.size() - (fed_ - forecasts_.oldestNeeded(used_)) >= kFeedSize;
}

// What a job has to report counts only once its output has been drained.
size_t Transcoder::drainFirstJob(uint8_t* target, size_t size) {
  Entry& entry = *queue_.front();
  Job& job = entry.job;
  const size_t count = std::min(size, job.size - entry.drained);
  {
    Unlocked unlocked(monitor_);
    std::memcpy(target, job.output.get() + entry.drained, count);
  }
  entry.drained += count;
  if (entry.drained < job.size) return count;
  outcome_ = job.status;
  faultOffset_ = job.faultOffset;
  faultBytes_.swap(job.faultBytes);
  for (size_t index = 0; index < notices_.size(); index++) {
    if (!notices_[index]) notices_[index] = job.notices[index];
  }
  spare_.push_back(std::move(queue_.front()));
  queue_.pop_front();
  offerWork();
  return count;
}

void Transcoder::offerWork() {
  if (queueLimit_ > 1 && (waitingEntry() || canForecast() || canAdvance())) helpers_.wake();
}

// Brings in as many threads, and as large a ring, as the stream has shown that it can use.
void Transcoder::spread() {
  if (threads_ < 2 || codecEnded_ || std::max(used_, drained_) < threadThreshold_) return;
  if (wantsForecasts_ && !hasForecastRing_) {
    hasForecastRing_ =
        growRing(forecasts_.ringSize(kThreadedRingSize), std::max(forecasts_.overlap(), Input::kMaxLeftOver));
  } else if (ring_.size() < kThreadedRingSize) {
    growRing(kThreadedRingSize, Input::kMaxLeftOver);
  }
  // The first stage is serial, so a stream with no other work has enough for only one.
  const size_t wanted = sawPieces_ || hasForecastRing_ ? threads_ - 1 : 1;
  if (wanted <= helpersAsked_) return;
  helpersAsked_ = wanted;
  queueLimit_ = 2 * helpers_.allow(wanted) + 4;
}

// Returns false for want of memory, which only costs speed.
bool Transcoder::growRing(size_t size, size_t overlap) {
  try {
    InputRing larger(size, overlap);
    larger.copyFrom(ring_, used_, fed_);
    oldRings_.reserve(oldRings_.size() + 1);
    oldRings_.push_back(std::exchange(ring_, std::move(larger)));
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

// Runs one stage of one job, or one forecast. Returns false if there is nothing to do.
bool Transcoder::work(bool isCaller) {
  if (outOfMemory_) return false;
  // A lone helper leaves the first stage to the caller while it can, as the output is then in the right
  // cache. With more, the caller is the slowest thread, and is better left to its own work.
  const bool takesFirstStage = isCaller || threads_ > 2;
  try {
    if (Entry* const waiting = waitingEntry()) {
      complete(*waiting);
    } else if (canForecast() && !(takesFirstStage && canAdvance())) {
      forecast();
    } else if (canAdvance()) {
      advance();
    } else {
      return false;
    }
  } catch (const std::bad_alloc&) {
    outOfMemory_ = true;
  }
  // A serial stream is as fast as its one helper, and waking the caller costs that helper time. So while it
  // can go on, it wakes the caller for several jobs at once.
  const bool goesOn = !isCaller && !sawPieces_ && !wantsForecasts_ && !outOfMemory_ && canAdvance();
  if (!goesOn || queue_.size() >= kJobsPerWakeUp) monitor_.notifyAll();
  if (isCaller) offerWork();
  return true;
}

Transcoder::Entry* Transcoder::waitingEntry() const {
  for (const auto& entry : queue_) {
    if (entry->stage == Stage::kWaiting) return entry.get();
  }
  return nullptr;
}

void Transcoder::complete(Entry& entry) {
  entry.stage = Stage::kFinishing;
  std::unique_ptr<Finisher> finisher;
  if (!idleFinishers_.empty()) {
    finisher = std::move(idleFinishers_.back());
    idleFinishers_.pop_back();
  }
  {
    Unlocked unlocked(monitor_);
    if (!finisher) finisher = codec_->makeFinisher();
    finisher->finish(entry.job);
  }
  entry.stage = Stage::kDone;
  idleFinishers_.push_back(std::move(finisher));
}

bool Transcoder::canForecast() const {
  return wantsForecasts_ && hasForecastRing_ && !codecEnded_ && forecasts_.canClaim(used_, fed_, finished_);
}

void Transcoder::forecast() {
  Forecasts::Slot& slot = forecasts_.claim(used_);
  const uint64_t end = slot.start + forecasts_.stretchSize() + forecasts_.overlap();
  const Input input = ring_.view(slot.start, std::min(end, fed_), false);
  uint64_t hint = forecastHint_;
  {
    Unlocked unlocked(monitor_);
    if (!slot.forecast) slot.forecast = codec_->makeForecast();
    hint = slot.forecast->make(input, forecasts_.stretchSize(), hint);
  }
  slot.isMade = true;
  forecastHint_ = std::max(forecastHint_, hint);
}

bool Transcoder::canAdvance() const {
  const Forecasts::Slot* const slot = forecasts_.at(used_);
  return !advancing_ && !codecEnded_ && queue_.size() < queueLimit_ && (!slot || slot->isMade) &&
         (!codecStarved_ || offered_ < fed_ || finished_);
}

// `run(input)` returns whether the codec is starved.
template <typename Run>
void Transcoder::runFirstStage(Run run) {
  Input input = ring_.view(used_, fed_, finished_);
  if (hasForecastRing_) input.horizon = forecasts_.horizon(used_);
  if (const Forecasts::Slot* slot = forecasts_.at(used_)) input.forecast = slot->forecast.get();
  offered_ = used_ + input.size;
  bool starved = false;
  advancing_ = true;
  {
    Unlocked unlocked(monitor_);
    starved = run(input);
  }
  advancing_ = false;
  codecStarved_ = starved;
  used_ = input.offset;
  forecasts_.retire(used_);
  wantsForecasts_ = codec_->wantsForecasts(used_);
}

size_t Transcoder::advanceInto(uint8_t* target, size_t size) {
  size_t count = 0;
  runFirstStage([&](Input& input) {
    count = codec_->advanceInto(input, target, size);
    return false;
  });
  if (count > 0) offerWork();
  return count;
}

void Transcoder::advance() {
  std::unique_ptr<Entry> entry = emptyEntry();
  Job& job = entry->job;
  const size_t lastDrained = std::exchange(entry->drained, 0);
  const bool isSerial = queueLimit_ > 1 && !sawPieces_ && !wantsForecasts_;
  runFirstStage([&](Input& input) {
    // Takes the lines back from the caller's cache in one sweep. A decoder's small stores would wait for
    // each.
    if (isSerial) std::memset(job.output.get(), 0, lastDrained);
    return codec_->advance(input, job);
  });
  codecEnded_ = job.status != Status::kStarved;
  const bool hasPieces = !job.pieces.empty();
  sawPieces_ |= hasPieces;
  entry->stage = hasPieces ? Stage::kWaiting : Stage::kDone;
  if (hasPieces || job.size > 0 || codecEnded_ || job.notices != NoticeOffsets()) {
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
  entry->job.notices = {};
  return entry;
}

}  // namespace seqlane::codec
