// Runs the read-ahead thread under ThreadSanitizer: random ranges, read sizes, pauses and early ends, each
// checked against the file. The argument is the number of rounds.
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "io/read_ahead.h"

int main(int count, char** arguments) {
  const long rounds = count > 1 ? std::atol(arguments[1]) : 100;
  std::mt19937 random(1);
  std::vector<uint8_t> content(6 << 20);
  for (uint8_t& byte : content) byte = static_cast<uint8_t>(random());
  std::FILE* const file = std::tmpfile();
  if (!file || std::fwrite(content.data(), 1, content.size(), file) != content.size() ||
      std::fflush(file) != 0)
    return 2;

  std::vector<uint8_t> target(600000);
  for (long round = 0; round < rounds; round++) {
    size_t position = random() % content.size();
    // Half of the ranges reach beyond the file, as when it has shrunk.
    const size_t end = position + random() % content.size();
    const bool endsEarly = random() % 4 == 0;
    seqlane::ReadAhead reader(fileno(file), position, end);
    for (;;) {
      if (random() % 8 == 0) usleep(random() % 2000);
      const size_t read = reader.read(target.data(), 1 + random() % target.size());
      const bool isRight = read == 0
                               ? position == std::min(end, content.size())
                               : std::equal(target.data(), target.data() + read, content.data() + position);
      if (!isRight) {
        std::printf("round %ld went wrong at %zu\n", round, position);
        return 1;
      }
      position += read;
      if (read == 0 || (endsEarly && random() % 3 == 0)) break;
    }
  }
  std::printf("read-ahead: %ld rounds passed\n", rounds);
}
