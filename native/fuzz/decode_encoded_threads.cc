// Runs the encoders under ThreadSanitizer: several callers keep a few open each, and abandon some at work.
// What they write must decode to what they were given. The argument is the number of rounds.
#include <list>

#include "decode_run.h"
#include "io/codec/piece_encoder.h"

using namespace seqlane;
using namespace seqlane::codec;

namespace {

struct Writer {
  Writer(Method method, size_t threads) : format(method.format), encoder(method, threads, 0) {}

  void write(std::minstd_rand& random) {
    Bytes bytes(random() % 30000);
    for (uint8_t& byte : bytes) byte = static_cast<uint8_t>("ACGT"[random() % 4]);
    content.insert(content.end(), bytes.begin(), bytes.end());
    encoder.append(bytes.data(), bytes.size());
    if (encoder.room() > 30000 && random() % 2 == 0) return;
    encoder.seal();
    collect(false);
  }

  void collect(bool waits) {
    while (const std::optional<Bytes> piece = encoder.take(waits)) {
      stream.insert(stream.end(), piece->begin(), piece->end());
    }
  }

  const Method::Format format;
  PieceEncoder encoder;
  Bytes content;
  Bytes stream;
};

void play(unsigned seed, long rounds, std::list<Writer>& finished) {
  std::minstd_rand random(seed);
  for (long round = 0; round < rounds; round++) {
    std::list<Writer> writers;
    for (auto count = 1 + random() % 3; count > 0; count--) {
      const auto format = random() % 2 ? Method::Format::kBgzf : Method::Format::kZstd;
      writers.emplace_back(Method{format, static_cast<int>(1 + random() % 3)}, 1 + random() % 4);
    }
    for (auto turn = random() % 16; turn > 0; turn--) {
      for (Writer& writer : writers) writer.write(random);
    }
    writers.front().encoder.seal();
    writers.front().collect(true);
    finished.splice(finished.end(), writers, writers.begin());
  }
}

}  // namespace

int main(int count, char** arguments) {
  const long rounds = count > 1 ? std::atol(arguments[1]) : 12;
  struct Caller {
    std::list<Writer> finished;
    Thread thread;
  } callers[3];
  unsigned seed = 1;
  for (Caller& caller : callers) {
    const auto body = [&caller, rounds, seed = seed++] { play(seed, rounds, caller.finished); };
    require(caller.thread.start(body), "a thread for each caller");
  }
  for (Caller& caller : callers) {
    caller.thread.join();
    for (const Writer& writer : caller.finished) {
      const bool isZstd = writer.format == Method::Format::kZstd;
      const Outcome back = run(isZstd ? makeZstdDecoder() : makeGzipDecoder(), writer.stream, {});
      const bool hasEnded = back.status == Status::kEnded || back.status == Status::kEndedWithoutEndBlock;
      require(hasEnded && back.output == writer.content, "what was encoded decodes");
    }
  }
  std::printf("the encoders: %ld rounds passed\n", rounds);
}
