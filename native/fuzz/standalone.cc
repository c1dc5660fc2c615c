// Feeds seeded inputs to a fuzz target where libFuzzer can't run, as under emulation. The argument is their
// number. Targets differ a hundredfold in cost, so a slow one stops early, after its first few hundred.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

int main(int count, char** arguments) {
  const long rounds = count > 1 ? std::atol(arguments[1]) : 20000;
  std::mt19937 random(1);
  constexpr long kFewestRounds = 200;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  long round = 0;
  for (; round < rounds && (round < kFewestRounds || std::chrono::steady_clock::now() < deadline); round++) {
    std::vector<uint8_t> input(random() % 400);
    for (uint8_t& byte : input) byte = static_cast<uint8_t>(random());
    LLVMFuzzerTestOneInput(input.data(), input.size());
  }
  std::printf("%ld inputs passed\n", round);
}
