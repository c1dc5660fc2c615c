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
    if (queue_.empty() || queue_.front()->stage != Stage::kDone) {
      if (outOfMemory_) return static_cast<ptrdiff_t>(outcome_ = Status::kOutOfMemory);
      if (queue_.empty() && !advancing_ && codecStarved_ && offered_ == fed_ && hasRoom()) break;
      spread();
      if (!work(true)) monitor_.wait();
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
    if (entry.drained == entry.job.size) conclude();
    if (count > 0) {
      spread();
      return static_cast<ptrdiff_t>(count);
    }
  }
  return static_cast<ptrdiff_t>(outcome_);
}

bool Transcoder::hasRoom() const {
  return !finished_ && ring_.size() - (fed_ - forecasts_.oldestNeeded(used_)) >= kFeedSize;
}

// Takes over what the first job has to report, now that its output has been drained.
void Transcoder::conclude() {
  Job& job = queue_.front()->job;
  outcome_ = job.status;
  faultOffset_ = job.faultOffset;
  faultBytes_.swap(job.faultBytes);
  for (size_t index = 0; index < notices_.size(); index++) {
    if (!notices_[index]) notices_[index] = job.notices[index];
  }
  spare_.push_back(std::move(queue_.front()));
  queue_.pop_front();
  offerWork();
}

void Transcoder::offerWork() {
  if (queueLimit_ > 1 && (waitingEntry() || canForecast() || canAdvance())) helpers_.wake();
}

// Brings in as many threads, and as large a ring, as the stream has shown that it can use.
void Transcoder::spread() {
  if (threads_ < 2 || codecEnded_ || std::max(used_, drained_) < threadThreshold_) return;
  if (wantsForecasts_ && !hasForecastRing_) {
    growRing(forecasts_.ringSize(kThreadedRingSize), std::max(forecasts_.overlap(), Input::kMaxLeftOver));
    hasForecastRing_ = true;
  } else if (ring_.size() < kThreadedRingSize) {
    growRing(kThreadedRingSize, Input::kMaxLeftOver);
  }
  // The first stage is serial, so a stream with no other work has enough for only one.
  const size_t wanted = sawPieces_ || hasForecastRing_ ? threads_ - 1 : 1;
  if (wanted <= helpersAsked_) return;
  helpersAsked_ = wanted;
  queueLimit_ = 2 * helpers_.allow(wanted) + 4;
}

void Transcoder::growRing(size_t size, size_t overlap) {
  InputRing larger(size, overlap);
  larger.copyFrom(ring_, used_, fed_);
  oldRings_.reserve(oldRings_.size() + 1);
  oldRings_.push_back(std::exchange(ring_, std::move(larger)));
}

// Runs one stage of one job, or one forecast. Returns false if there is nothing to do.
bool Transcoder::work(bool isCaller) {
  if (outOfMemory_) return false;
  // Of two threads, the caller takes the first stage, whose output it then finds in its own cache. With more,
  // it is the slowest of them, and is better left to its own work.
  const bool takesFirstStage = isCaller == (threads_ <= 2);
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

void Transcoder::advance() {
  std::unique_ptr<Entry> entry = emptyEntry();
  Input input = ring_.view(used_, fed_, finished_);
  if (hasForecastRing_) input.horizon = forecasts_.horizon(used_);
  if (const Forecasts::Slot* slot = forecasts_.at(used_)) input.forecast = slot->forecast.get();
  offered_ = used_ + input.size;
  Job& job = entry->job;
  bool starved = false;
  const bool isSerial = queueLimit_ > 1 && !sawPieces_ && !wantsForecasts_;
  advancing_ = true;
  {
    Unlocked unlocked(monitor_);
    // Takes the lines back from the caller's cache in one sweep. A decoder's small stores would wait for
    // each.
    if (isSerial) std::memset(job.output.get(), 0, entry->drained);
    starved = codec_->advance(input, job);
  }
  advancing_ = false;
  used_ = input.offset;
  forecasts_.retire(used_);
  codecStarved_ = starved;
  codecEnded_ = job.status != Status::kStarved;
  wantsForecasts_ = codec_->wantsForecasts();
  const bool hasPieces = !job.pieces.empty();
  sawPieces_ |= hasPieces;
  entry->stage = hasPieces ? Stage::kWaiting : Stage::kDone;
  entry->drained = job.start;
  if (hasPieces || job.size > job.start || codecEnded_ || job.notices != NoticeOffsets()) {
    queue_.push_back(std::move(entry));
  } else {
    spare_.push_back(std::move(entry));
  }
}

std::unique_ptr<Transcoder::Entry> Transcoder::emptyEntry() {
  if (spare_.empty()) return std::make_unique<Entry>(codec_->jobCapacity());
  std::unique_ptr<Entry> entry = std::move(spare_.back());
  spare_.pop_back();
  entry->job.start = entry->job.size = 0;
  entry->job.input.clear();
  entry->job.pieces.clear();
  entry->job.notices = {};
  return entry;
}

}  // namespace seqlane::codec
