#include "piece_encoder.h"

#include <atomic>
#include <list>
#include <new>
#include <utility>

namespace seqlane::codec {
namespace {

// Enough to keep a thread busy while the caller is away making more.
constexpr size_t kBacklogPerThread = 512 * 1024;
// Beyond this much content that nobody has begun, in the whole process, each caller does its own at once.
constexpr size_t kProcessBacklog = 16 * 1024 * 1024;

std::atomic<size_t> processBacklog{0};

// The compressors that are not in use. There are as many as have worked at once, until the last encoder goes.
class Shelf {
 public:
  // Never destroyed: `process.exit()` runs static destructors while pieces may be under way.
  static Shelf& instance() {
    alignas(Shelf) static unsigned char memory[sizeof(Shelf)];
    static Shelf* const shelf = new (memory) Shelf;
    return *shelf;
  }

  void addUser() {
    const Locked locked(monitor_);
    userCount_++;
  }

  void removeUser() {
    const Locked locked(monitor_);
    if (--userCount_ == 0) idle_.clear();
  }

  std::vector<uint8_t> compress(Method method, const std::vector<uint8_t>& content) {
    Entries borrowed = borrow(method);
    if (borrowed.empty()) borrowed.emplace_back(method, makeCompressor(method));
    std::vector<uint8_t> compressed = borrowed.front().second->compress(content);
    const Locked locked(monitor_);
    // In front, so that this thread is likely to get back what is in its cache.
    idle_.splice(idle_.begin(), borrowed);
    return compressed;
  }

 private:
  using Entries = std::list<std::pair<Method, std::unique_ptr<Compressor>>>;

  Entries borrow(Method method) {
    Entries borrowed;
    const Locked locked(monitor_);
    auto entry = idle_.begin();
    while (entry != idle_.end() && !(entry->first == method)) ++entry;
    if (entry != idle_.end()) borrowed.splice(borrowed.end(), idle_, entry);
    return borrowed;
  }

  Monitor monitor_;
  Entries idle_;
  size_t userCount_ = 0;
};

}  // namespace

PieceEncoder::PieceEncoder(Method method, size_t threads, uint64_t threadThreshold)
    : method_(method), threads_(threads), threadThreshold_(threadThreshold) {
  Shelf::instance().addUser();
}

PieceEncoder::~PieceEncoder() {
  helpers_.stop();
  for (size_t index = begun_; index < queue_.size(); index++) processBacklog -= queue_[index].contentSize;
  Shelf::instance().removeUser();
}

void PieceEncoder::append(const uint8_t* bytes, size_t size) {
  // A piece that comes in parts will most likely be filled.
  if (!open_.empty()) open_.reserve(method_.pieceSize());
  open_.insert(open_.end(), bytes, bytes + size);
}

void PieceEncoder::seal() {
  const size_t size = open_.size();
  {
    const Locked locked(monitor_);
    queue_.push_back({std::exchange(open_, {}), size, false});
    queuedSize_ += size;
    processBacklog += size;
  }
  sealedSize_ += size;
  if (helperCount_ > 0) {
    helpers_.wake();
  } else if (threads_ > 1 && sealedSize_ >= threadThreshold_) {
    helperCount_ = helpers_.allow(threads_ - 1);
  }
}

std::optional<std::vector<uint8_t>> PieceEncoder::take(bool waits) {
  const Locked locked(monitor_);
  while (!queue_.empty() && !queue_.front().isDone) {
    const bool mustWait = waits || isCrowded();
    if (!mustWait && processBacklog <= kProcessBacklog) return std::nullopt;
    if (compressNext()) continue;
    if (!mustWait) return std::nullopt;
    monitor_.wait();
  }
  if (outOfMemory_) throw std::bad_alloc();
  if (queue_.empty()) return std::nullopt;
  std::vector<uint8_t> compressed = std::move(queue_.front().bytes);
  queuedSize_ -= queue_.front().contentSize;
  queue_.pop_front();
  begun_--;
  return compressed;
}

bool PieceEncoder::isCrowded() const {
  const size_t threads = helperCount_ + 1;
  return threads == 1 || (queue_.size() > 2 * threads && queuedSize_ > threads * kBacklogPerThread);
}

bool PieceEncoder::compressNext() {
  if (begun_ == queue_.size()) return false;
  // A deque leaves its elements in place as others come and go at its ends.
  Piece& piece = queue_[begun_++];
  processBacklog -= piece.contentSize;
  try {
    const Unlocked unlocked(monitor_);
    piece.bytes = Shelf::instance().compress(method_, piece.bytes);
  } catch (const std::bad_alloc&) {
    outOfMemory_ = true;
  }
  piece.isDone = true;
  monitor_.notifyAll();
  return true;
}

}  // namespace seqlane::codec
