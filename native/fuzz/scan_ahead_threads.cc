// Runs scanning ahead under ThreadSanitizer: random starts, pauses and early ends, blocking or not. Each
// chunk is checked against the file. The argument is the number of rounds.
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <random>
#include <string>

#include "io/scan_ahead.h"
#include "simd/dispatch.h"

using namespace seqlane;

namespace {

std::string makeReads(std::mt19937& random) {
  std::string text;
  while (text.size() < 9 << 20) {
    const size_t length = random() % 300;
    text += "@read\n" + std::string(length, "ACGT"[random() % 4]) + "\n+\n" + std::string(length, '@') + "\n";
  }
  return text;
}

// Whether the slot shows `text[position - kept, position + size)`, and has found every header but the
// outermost.
bool isRight(const Slot& slot, const std::string& text, size_t position, size_t kept) {
  const size_t size = static_cast<size_t>(slot.size);
  const auto* const chunk = reinterpret_cast<const char*>(slot.bytes + Slot::kHeadroom);
  if (text.compare(position - kept, kept + size, chunk - kept, kept + size) != 0) return false;
  size_t header = text.find("\n@read", position) + 1;
  for (ptrdiff_t row = 0; row < slot.rowCount; row++, header = text.find("\n@read", header) + 1) {
    if (position + static_cast<size_t>(slot.rows[row].start - Slot::kHeadroom) != header) return false;
  }
  return header == 0 || header + 700 > position + size;
}

}  // namespace

int main(int count, char** arguments) {
  const long rounds = count > 1 ? std::atol(arguments[1]) : 40;
  std::mt19937 random(1);
  const std::string text = makeReads(random);
  std::FILE* const file = std::tmpfile();
  if (!file || std::fwrite(text.data(), 1, text.size(), file) != text.size() || std::fflush(file) != 0)
    return 2;
  const auto slots = std::make_unique<Slots>();
  const ScanPlan plan{supportedLayers()[0].kernels, '@', {false, '!', Tags::kIgnored, Strategy::kScan}};

  for (long round = 0; round < rounds; round++) {
    size_t position = random() % text.size();
    const bool endsEarly = random() % 4 == 0;
    ScanAhead scanner(*slots, fileno(file), position, plan);
    Span unfinished{nullptr, 0};
    while (!scanner.hasEnded() && !(endsEarly && random() % 3 == 0)) {
      if (random() % 8 == 0) usleep(random() % 20000);
      const Slot* const slot = scanner.take(unfinished, random() % 3 != 0);
      if (!slot) continue;
      slot->fetch();
      if (!isRight(*slot, text, position, static_cast<size_t>(unfinished.length))) {
        std::printf("round %ld went wrong at %zu\n", round, position);
        return 1;
      }
      position += static_cast<size_t>(slot->size);
      const ptrdiff_t kept = std::min(static_cast<ptrdiff_t>(random() % Slot::kHeadroom), slot->size);
      unfinished = {slot->bytes + Slot::kHeadroom + slot->size - kept, kept};
    }
    if (scanner.hasEnded() && position != text.size()) {
      std::printf("round %ld ended at %zu\n", round, position);
      return 1;
    }
  }
  std::printf("scanning ahead: %ld rounds passed\n", rounds);
}
