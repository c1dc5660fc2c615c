#include "io/pool.h"

#include <algorithm>
#include <new>
#include <utility>

#include "io/threads.h"

namespace seqlane {

class Pool {
 public:
  // Never destroyed: `process.exit()` runs static destructors while steps may be running.
  static Pool& instance() {
    alignas(Pool) static unsigned char memory[sizeof(Pool)];
    static Pool* const pool = new (memory) Pool;
    return *pool;
  }

  size_t allow(Helpers& owner, size_t count) {
    const Locked locked(monitor_);
    grow(count);
    count = std::min(count, threads_.size());
    if (count <= owner.limit_) return owner.limit_;
    if (owner.limit_ == 0) ownerCount_++;
    owner.limit_ = count;
    announce(owner);
    return count;
  }

  void wake(Helpers& owner) {
    const Locked locked(monitor_);
    announce(owner);
  }

  void stop(Helpers& owner) {
    // Declared first, so that they are joined after the lock is given up.
    std::list<Thread> retired;
    const Locked locked(monitor_);
    if (std::exchange(owner.limit_, 0) == 0) return;
    updatePlace(owner);
    while (owner.running_ > 0) monitor_.wait();
    if (--ownerCount_ > 0) return;
    retired.swap(threads_);
    generation_++;
    idle_.notifyAll();
  }

 private:
  void grow(size_t count) {
    try {
      while (threads_.size() < count) {
        std::list<Thread> one(1);
        if (!one.front().start([this, generation = generation_] { serve(generation); })) return;
        threads_.splice(threads_.end(), one);
      }
    } catch (const std::bad_alloc&) {
      // The owners do the work that is left over.
    }
  }

  void announce(Helpers& owner) {
    expectWork(owner);
    if (updatePlace(owner)) idle_.notifyOne();
  }

  static void expectWork(Helpers& owner) {
    owner.mayHaveWork_ = true;
    owner.wakeCount_++;
  }

  // An owner is in line exactly while it could use another thread. Returns whether it has just joined.
  bool updatePlace(Helpers& owner) {
    const bool belongs = owner.mayHaveWork_ && owner.running_ < owner.limit_;
    if (belongs == owner.place_.empty()) return false;
    if (belongs) {
      line_.splice(line_.end(), owner.place_);
    } else {
      owner.place_.splice(owner.place_.end(), line_, owner.position_);
    }
    return belongs;
  }

  void serve(uint64_t generation) {
    const Locked locked(monitor_);
    while (generation == generation_) {
      if (line_.empty()) {
        idle_.wait(monitor_);
      } else {
        runStep(*line_.front());
      }
    }
  }

  void runStep(Helpers& owner) {
    owner.running_++;
    line_.splice(line_.end(), line_, owner.position_);
    updatePlace(owner);
    // Each thread wakes the next, which keeps all but one system call off the owner's path.
    if (!line_.empty()) idle_.notifyOne();
    const uint64_t wakeCount = owner.wakeCount_;
    bool worked = false;
    {
      const Unlocked unlocked(monitor_);
      worked = owner.step_();
    }
    owner.running_--;
    if (worked) {
      expectWork(owner);
    } else if (wakeCount == owner.wakeCount_) {
      owner.mayHaveWork_ = false;
    }
    updatePlace(owner);
    if (owner.limit_ == 0) monitor_.notifyAll();
  }

  // Owners that are stopping wait on the monitor, and threads without work on `idle_`.
  Monitor monitor_;
  Condition idle_;
  std::list<Thread> threads_;
  std::list<Helpers*> line_;
  size_t ownerCount_ = 0;
  // Threads of an earlier generation are on their way out.
  uint64_t generation_ = 0;
};

Helpers::Helpers(std::function<bool()> step) : step_(std::move(step)) {}

size_t Helpers::allow(size_t count) noexcept { return Pool::instance().allow(*this, count); }

void Helpers::wake() noexcept { Pool::instance().wake(*this); }

void Helpers::stop() noexcept { Pool::instance().stop(*this); }

}  // namespace seqlane
