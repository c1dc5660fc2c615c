// The process's one pool of threads, which every reader and writer shares, also those of worker threads.
//
// It cannot deadlock as long as each owner keeps two rules:
// - A step never waits for another step, nor for its owner.
// - The owner waits only for steps that are running. What no thread has begun, it does itself.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>

namespace seqlane {

// One owner's share of the pool. The threads take the owners that have work in turn, a step at a time.
class Helpers {
 public:
  // `step` does one short piece of work, or returns false if there is none. It must not throw.
  explicit Helpers(std::function<bool()> step);
  Helpers(const Helpers&) = delete;
  Helpers& operator=(const Helpers&) = delete;
  ~Helpers() { stop(); }

  // Lets up to `count` threads run steps at once, and wakes them. The pool grows to the largest count asked
  // for. Returns how many there are for this owner: fewer only if the system has no more to give.
  size_t allow(size_t count) noexcept;
  // Says that there may be work, after a step has found none. Any thread may call it, also under the lock
  // that a step takes.
  void wake() noexcept;
  // Waits for the running steps, so not under that lock. No more run until the next `allow`. The threads end
  // with the last owner: Node unloads the addon when the last worker that uses it ends.
  void stop() noexcept;

 private:
  friend class Pool;

  const std::function<bool()> step_;

  // The pool's lock guards all below.
  // This owner's place in the pool's line, kept here while it is not in line, so that waking needs no memory.
  std::list<Helpers*> place_{this};
  const std::list<Helpers*>::iterator position_ = place_.begin();
  size_t limit_ = 0;
  size_t running_ = 0;
  uint64_t wakeCount_ = 0;
  bool mayHaveWork_ = false;
};

}  // namespace seqlane
