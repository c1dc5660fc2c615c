// Runs the pool under ThreadSanitizer: several callers open, feed and stop owners at random. No wake-up may
// be lost, no limit passed, and no step run after its owner has stopped. The argument is the number of
// rounds.
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <list>
#include <random>

#include "io/pool.h"
#include "io/threads.h"

using namespace seqlane;

namespace {

void require(bool condition, const char* failure) {
  if (condition) return;
  std::fprintf(stderr, "%s\n", failure);
  std::abort();
}

// Leaves all its work to the pool, so a lost wake-up hangs it.
class Owner {
 public:
  explicit Owner(size_t limit) : limit_(limit) { require(helpers_.allow(limit) == limit, "too few threads"); }

  void add(int count) {
    const Locked locked(monitor_);
    waiting_ += count;
    unfinished_ += count;
    helpers_.wake();
  }

  void awaitAll() {
    const Locked locked(monitor_);
    while (unfinished_ > 0) monitor_.wait();
  }

 private:
  bool step() {
    const Locked locked(monitor_);
    if (waiting_ == 0) return false;
    const bool pauses = waiting_-- % 4 == 0;
    require(++running_ <= limit_, "too many threads in one owner");
    {
      const Unlocked unlocked(monitor_);
      if (pauses) usleep(50);
    }
    running_--;
    unfinished_--;
    monitor_.notifyAll();
    return true;
  }

  const size_t limit_;
  Monitor monitor_;
  int waiting_ = 0;
  int unfinished_ = 0;
  size_t running_ = 0;
  Helpers helpers_{[this] { return step(); }};
};

void play(unsigned seed, long rounds) {
  std::mt19937 random(seed);
  for (long round = 0; round < rounds; round++) {
    std::list<Owner> owners;
    for (auto count = random() % 4; count > 0; count--) owners.emplace_back(1 + random() % 4);
    for (auto turn = random() % 6; turn > 0; turn--) {
      for (Owner& owner : owners) {
        owner.add(static_cast<int>(random() % 6));
        if (random() % 2 == 0) owner.awaitAll();
      }
    }
    // Lets the pool run out of owners now and then.
    owners.clear();
    usleep(random() % 1500);
  }
}

}  // namespace

int main(int count, char** arguments) {
  const long rounds = count > 1 ? std::atol(arguments[1]) : 400;
  alarm(static_cast<unsigned>(120 + rounds / 10));
  Thread callers[3];
  unsigned seed = 0;
  for (Thread& caller : callers) {
    require(caller.start([rounds, seed = seed++] { play(seed, rounds); }), "no thread for a caller");
  }
  for (Thread& caller : callers) caller.join();
  std::printf("the pool: %ld rounds passed\n", rounds);
}
