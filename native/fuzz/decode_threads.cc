// A program to run under ThreadSanitizer: the decoders on several threads, read to the end, cut short,
// damaged, and destroyed at work. Its argument is the number of rounds.
#include "decode_run.h"

using namespace seqlane::codec;

namespace {

Bytes makeContent(std::minstd_rand& random) {
  Bytes content(3000000 + random() % 3000000);
  for (uint8_t& byte : content) byte = static_cast<uint8_t>("ACGT"[random() % 4]);
  return content;
}

// Takes the "BC" mark from runs of blocks, which makes them ordinary gzip members.
void mixInMembers(Bytes& stream, std::minstd_rand& random) {
  bool ordinary = false;
  for (size_t at = 0; at < stream.size(); at += readLittleEndian(&stream[at + 16], 2) + 1) {
    if (random() % 16 == 0) ordinary = !ordinary;
    if (ordinary) stream[at + 12] = 'X';
  }
}

void exercise(bool zstd, unsigned seed) {
  std::minstd_rand random(seed + 1);
  const Bytes content = makeContent(random);
  const Plan plan{2 + seed % 3, Transcoder::kFeedSize >> seed % 5, SIZE_MAX, seed};
  const Plan abandoned{plan.threads, plan.largestPiece, random() % 500000, seed};
  const auto decoder = zstd ? makeZstdDecoder : makeGzipDecoder;

  Bytes stream = encode(content, zstd);
  if (!zstd) mixInMembers(stream, random);
  const Outcome whole = run(decoder(), stream, plan);
  require(whole.status == Status::kEnded && whole.output == content, "what was encoded decodes");
  run(decoder(), stream, abandoned);

  const Outcome cut = run(decoder(), Bytes(stream.begin(), stream.end() - 1), plan);
  require(cut.status == Status::kTruncated && cut.output == content, "a cut is reported after the content");
  const auto middle = stream.begin() + static_cast<ptrdiff_t>(stream.size() / 2);
  std::fill(middle, middle + 64, uint8_t{0x55});
  const Outcome damaged = run(decoder(), stream, plan);
  require(damaged.status != Status::kEnded, "damage is reported");
  require(damaged.faultOffset == run(decoder(), stream, {}).faultOffset,
          "at the same place as on one thread");
}

}  // namespace

int main(int count, char** arguments) {
  const int rounds = count > 1 ? std::atoi(arguments[1]) : 3;
  for (int round = 0; round < rounds; round++) {
    for (const bool zstd : {false, true}) exercise(zstd, static_cast<unsigned>(round));
  }
  std::printf("%d rounds passed\n", rounds);
}
