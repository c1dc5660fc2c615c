// A program to run under ThreadSanitizer: ordinary gzip decoded ahead on several threads, read to the end,
// cut, damaged, and destroyed at work. Its argument is the number of rounds.
#include "inflate_zlib.h"

using namespace seqlane::codec;

int main(int count, char** arguments) {
  const int rounds = count > 1 ? std::atoi(arguments[1]) : 12;
  for (unsigned round = 0; round < static_cast<unsigned>(rounds); round++) {
    std::minstd_rand random(round + 1);
    Bytes stream = makeMembers(1500000, random);
    const Plan plan{2 + round % 7, Transcoder::kFeedSize >> round % 3, SIZE_MAX, round,
                    size_t{4096} << round % 5};
    requireSameAsZlib(makeGzipDecoder(), stream, plan);
    Plan abandoned = plan;
    abandoned.outputLimit = random() % 1000000;
    run(makeGzipDecoder(), stream, abandoned);
    stream.resize(stream.size() - random() % (stream.size() / 4));
    requireSameAsZlib(makeGzipDecoder(), stream, plan);
    stream[stream.size() / 2] ^= 0x55;
    requireSameAsZlib(makeGzipDecoder(), stream, plan);
  }
  std::printf("%d rounds passed\n", rounds);
}
