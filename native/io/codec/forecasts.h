// Which stretches of a Transcoder's input are being worked on ahead of its first stage. All under its lock.
#pragma once

#include <list>

#include "codec.h"

namespace seqlane::codec {

class Forecasts {
 public:
  struct Slot {
    uint64_t start = 0;
    bool isMade = false;  // Until then only the thread that claimed it may touch `forecast`.
    std::unique_ptr<Forecast> forecast;
  };

  // Up to `count` stretches after the first stage's own are worked on.
  Forecasts(size_t stretchSize, size_t count) : stretchSize_(stretchSize), count_(count) {}

  size_t stretchSize() const { return stretchSize_; }
  // A forecast sees so much of the next stretch, to finish what starts in its own.
  size_t overlap() const { return stretchSize_ / 2; }
  // A ring that holds them all, and at least `least` bytes. No stretch wraps around in it.
  size_t ringSize(size_t least) const {
    return std::max(count_ + 3, least / stretchSize_ + 1) * stretchSize_;
  }
  uint64_t horizon(uint64_t used) const { return (used / stretchSize_ + 1) * stretchSize_; }

  bool canClaim(uint64_t used, uint64_t fed, bool finished) const {
    const uint64_t start = nextStart(used);
    return start < horizon(used) + count_ * stretchSize_ &&
           (finished ? start < fed : start + stretchSize_ + overlap() <= fed);
  }

  Slot& claim(uint64_t used) {
    const uint64_t start = nextStart(used);
    if (spare_.empty()) spare_.emplace_back();
    active_.splice(active_.end(), spare_, spare_.begin());
    active_.back().start = start;
    active_.back().isMade = false;
    return active_.back();
  }

  // The slot of the stretch that `used` is in, or null.
  const Slot* at(uint64_t used) const {
    for (const Slot& slot : active_) {
      if (slot.start + stretchSize_ == horizon(used)) return &slot;
    }
    return nullptr;
  }

  // Frees those that the first stage has left behind.
  void retire(uint64_t used) {
    while (!active_.empty() && active_.front().isMade && active_.front().start + stretchSize_ <= used) {
      spare_.splice(spare_.begin(), active_, active_.begin());
    }
  }

  // The first byte that either they or the first stage may still read.
  uint64_t oldestNeeded(uint64_t used) const {
    for (const Slot& slot : active_) {
      if (!slot.isMade) return std::min(slot.start, used);
    }
    return used;
  }

 private:
  uint64_t nextStart(uint64_t used) const {
    return std::max(horizon(used), active_.empty() ? 0 : active_.back().start + stretchSize_);
  }

  const size_t stretchSize_;
  const size_t count_;
  std::list<Slot> active_;  // In the stream's order.
  std::list<Slot> spare_;
};

}  // namespace seqlane::codec
