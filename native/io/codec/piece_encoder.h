// Compresses pieces on the pool's threads and on the caller's, and hands them back in order. It holds only
// the pieces that are under way: the compressors belong to the process, so an idle encoder costs next to
// nothing.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "compressor.h"
#include "io/pool.h"
#include "io/threads.h"

namespace seqlane::codec {

// All public methods belong to one thread, the caller's. They mean what lib/codec/piece-encoder.ts says, and
// throw only std::bad_alloc, after which the output is lost.
class PieceEncoder {
 public:
  // Below this many bytes, a thread would cost more than it saves.
  static constexpr uint64_t kThreadThreshold = 1024 * 1024;

  // `threads` counts the caller's.
  PieceEncoder(Method method, size_t threads, uint64_t threadThreshold = kThreadThreshold);
  ~PieceEncoder();

  size_t room() const { return method_.pieceSize() - open_.size(); }
  // At most `room()` bytes.
  void append(const uint8_t* bytes, size_t size);
  void seal();
  std::optional<std::vector<uint8_t>> take(bool waits);

 private:
  struct Piece {
    std::vector<uint8_t> bytes;  // The content, until it is done.
    size_t contentSize;
    bool isDone;
  };

  // These need the lock. `compressNext` gives it up meanwhile, and returns false if every piece has been
  // begun.
  bool compressNext();
  bool isCrowded() const;

  const Method method_;
  const size_t threads_;
  const uint64_t threadThreshold_;

  // The caller's alone.
  std::vector<uint8_t> open_;
  uint64_t sealedSize_ = 0;
  size_t helperCount_ = 0;

  // Guards all below.
  Monitor monitor_;
  std::deque<Piece> queue_;
  size_t begun_ = 0;  // How many of the queue's pieces, from its front.
  size_t queuedSize_ = 0;
  bool outOfMemory_ = false;

  Helpers helpers_{[this] {
    const Locked locked(monitor_);
    return compressNext();
  }};
};

}  // namespace seqlane::codec
