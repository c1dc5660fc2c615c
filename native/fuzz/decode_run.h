// Drives a Transcoder as the TypeScript does, for the fuzzer and for the thread sanitizer's driver.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "io/codec/compressor.h"
#include "io/codec/transcoder.h"

namespace seqlane::codec {

using Bytes = std::vector<uint8_t>;

struct Plan {
  size_t threads = 1;
  size_t largestPiece = Transcoder::kFeedSize;  // Of those fed.
  size_t outputLimit = SIZE_MAX;                // Past this, the transcoder is destroyed at work.
  unsigned seed = 0;
  size_t stretchSize = Transcoder::kStretchSize;
};

struct Outcome {
  Bytes output;
  Status status = Status::kStarved;  // Stays so if the output limit was reached.
  uint64_t faultOffset = 0;
  Bytes faultBytes;
  NoticeOffsets notices;
};

inline void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n", what);
  std::abort();
}

// As zstd frames, or as BGZF blocks with their end block.
inline Bytes encode(const Bytes& content, bool zstd) {
  const Method method{zstd ? Method::Format::kZstd : Method::Format::kBgzf, 1};
  const std::unique_ptr<Compressor> compressor = makeCompressor(method);
  Bytes stream;
  for (size_t start = 0, size = 1; size > 0; start += size) {
    size = std::min(method.pieceSize(), content.size() - start);
    const Bytes piece = compressor->compress(Bytes(content.data() + start, content.data() + start + size));
    stream.insert(stream.end(), piece.begin(), piece.end());
  }
  return stream;
}

// Threads start at once, so that small inputs meet them too.
inline Outcome run(std::unique_ptr<Codec> codec, const Bytes& input, const Plan& plan) {
  Transcoder transcoder(std::move(codec), plan.threads, 0, plan.stretchSize);
  std::minstd_rand random(plan.seed + 1);
  static Bytes buffer(300000);  // Kept, as large allocations are slow under a sanitizer.
  Outcome outcome;
  size_t fed = 0;
  const auto feed = [&] {
    const size_t size = std::min(input.size() - fed, 1 + random() % plan.largestPiece);
    if (size == 0) return transcoder.finish();
    transcoder.feed(input.data() + fed, size);
    fed += size;
  };
  while (outcome.output.size() <= plan.outputLimit) {
    while (transcoder.wantsInput() && random() % 4 != 0) feed();
    // At the buffer's end, where a sanitizer sees any byte too many.
    const size_t room = 1 + random() % buffer.size();
    uint8_t* const target = buffer.data() + buffer.size() - room;
    const ptrdiff_t result = transcoder.drain(target, room);
    if (result > 0) {
      outcome.output.insert(outcome.output.end(), target, target + result);
    } else if (static_cast<Status>(result) == Status::kStarved) {
      require(transcoder.wantsInput(), "a starved transcoder wants input");
      feed();
    } else {
      outcome.status = static_cast<Status>(result);
      outcome.faultOffset = transcoder.faultOffset();
      outcome.faultBytes = transcoder.faultBytes();
      outcome.notices = {transcoder.noticeOffset(Notice::kWhiteSpace),
                         transcoder.noticeOffset(Notice::kZerosBetweenMembers)};
      break;
    }
  }
  return outcome;
}

}  // namespace seqlane::codec
