// Holds every layer's digit parser to a plain loop. Each buffer ends with its number, so that under ASan a
// read past it is an error.
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "simd/dispatch.h"

namespace {

long checks = 0;
long failures = 0;

void check(const seqlane::Layer& layer, const std::string& number) {
  bool isNumber = !number.empty() && number.size() <= 16;
  uint64_t expected = 0;
  for (const char digit : number) {
    isNumber = isNumber && digit >= '0' && digit <= '9';
    expected = expected * 10 + static_cast<uint64_t>(digit - '0');
  }
  for (const size_t lead : {0, 1, 7, 8, 15, 16}) {
    for (const char before : {'9', '\xff'}) {
      const std::string text = std::string(lead, before) + number;
      const std::vector<uint8_t> bytes(text.begin(), text.end());
      uint64_t value = 0;
      const bool parsed = layer.kernels->parseDigits(bytes.data(), static_cast<ptrdiff_t>(lead),
                                                     static_cast<ptrdiff_t>(bytes.size()), value);
      checks++;
      if (parsed == isNumber && (!parsed || value == expected)) continue;
      if (failures++ < 20)
        std::printf("%s misreads \"%s\" after %zu bytes\n", layer.name, number.c_str(), lead);
    }
  }
}

}  // namespace

int main() {
  std::mt19937 random(1);
  for (const seqlane::Layer& layer : seqlane::supportedLayers()) {
    for (size_t width = 0; width <= 18; width++) {
      for (const char fill : {'0', '9'}) {
        check(layer, std::string(width, fill));
        for (size_t at = 0; at < width; at++) {
          for (int byte = 0; byte < 256; byte++) {
            check(layer, std::string(width, fill).replace(at, 1, 1, static_cast<char>(byte)));
          }
        }
      }
      for (int round = 0; round < 200; round++) {
        std::string number;
        while (number.size() < width) number += static_cast<char>('0' + random() % 10);
        check(layer, number);
      }
    }
    std::printf("digits: checked %s\n", layer.name);
  }
  std::printf("digits: %ld checks, %ld failures\n", checks, failures);
  return failures == 0 ? 0 : 1;
}
