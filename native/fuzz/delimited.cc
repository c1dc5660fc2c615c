// Fuzzes the kernels for tables. Every layer must give what the scalar one gives, and that what a plain loop
// gives, whatever the padding holds and inside buffers that have exactly the promised size.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "simd/dispatch.h"

namespace seqlane {
namespace {

constexpr size_t kSettings = 5;
// Stands for NaN, which would never compare equal.
constexpr double kNoNumber = -1;

struct Trial {
  std::vector<uint8_t> text;
  size_t lead;
  uint8_t delimiter;
  ptrdiff_t fields;
  ptrdiff_t room;
};

// Most bytes become digits or whichever separator is due, as random ones would rarely make a row.
Trial makeTrial(const uint8_t* data, size_t size) {
  Trial trial{{}, data[0] % 70u, data[1] < 128 ? uint8_t{'\t'} : data[2], 1 + data[3] % 9, data[4] % 40};
  if (trial.delimiter == '\n' || trial.delimiter == '\r') trial.delimiter = ',';
  ptrdiff_t field = 0;
  for (size_t index = kSettings; index < size; index++) {
    const uint8_t byte = data[index];
    if (byte < 210) {
      trial.text.push_back(static_cast<uint8_t>('0' + byte % 10));
    } else if (byte < 246) {
      const bool endsRow = ++field % trial.fields == 0;
      if (endsRow && byte % 4 == 0) trial.text.push_back('\r');
      trial.text.push_back(endsRow ? uint8_t{'\n'} : trial.delimiter);
    } else {
      trial.text.push_back(byte < 252 ? static_cast<uint8_t>("/:-\r\n "[byte - 246]) : data[index - 1]);
    }
  }
  return trial;
}

double plainNumber(const std::vector<uint8_t>& text, size_t start, size_t end) {
  if (end == start || end - start > 16) return kNoNumber;
  uint64_t value = 0;
  for (size_t at = start; at < end; at++) {
    if (text[at] < '0' || text[at] > '9') return kNoNumber;
    value = value * 10 + (text[at] - '0');
  }
  return value <= uint64_t{1} << 53 ? static_cast<double>(value) : kNoNumber;
}

// Each row's start, each field's start, end and number, and where the scan stopped.
std::vector<double> byPlainLoop(const Trial& trial) {
  const std::vector<uint8_t>& text = trial.text;
  std::vector<double> result{0};
  std::vector<double> row;
  ptrdiff_t count = 0;
  for (size_t at = 0, start = 0; at < text.size() && count < trial.room; at++) {
    const bool endsRow = text[at] == '\n';
    if (!endsRow && text[at] != trial.delimiter) continue;
    const size_t end = endsRow && at > start && text[at - 1] == '\r' ? at - 1 : at;
    row.insert(row.end(),
               {static_cast<double>(start), static_cast<double>(end), plainNumber(text, start, end)});
    start = at + 1;
    if (!endsRow) continue;
    if (row.size() != 3 * static_cast<size_t>(trial.fields)) break;
    const auto rowStart = static_cast<size_t>(row[0]);
    if (end - rowStart < static_cast<size_t>(trial.fields) || text[rowStart] == 0xef) break;
    result.insert(result.end(), row.begin(), row.end());
    result.push_back(static_cast<double>(start));
    row.clear();
    count++;
  }
  return result;
}

std::vector<double> byKernels(const Kernels& kernels, const Trial& trial, uint8_t filler) {
  std::vector<uint8_t> bytes(trial.lead + trial.text.size() + kPadding, filler);
  for (size_t index = 0; index < trial.text.size(); index++) bytes[trial.lead + index] = trial.text[index];
  const auto lead = static_cast<ptrdiff_t>(trial.lead);
  const Chunk chunk{bytes.data(), lead, lead + static_cast<ptrdiff_t>(trial.text.size()), false};
  const ptrdiff_t stride = 2 + 2 * trial.fields;
  std::vector<int32_t> table(static_cast<size_t>(trial.room * stride + 2));
  const ptrdiff_t count =
      kernels.scanDelimited(chunk, trial.delimiter, trial.fields, table.data(), trial.room);
  std::vector<double> numbers(static_cast<size_t>(count * trial.fields));
  for (ptrdiff_t column = 0; column < trial.fields && count > 0; column++) {
    const Spans spans{bytes.data(), chunk.end, table.data() + 2 + 2 * column, stride, count};
    kernels.parseIntegers(spans, numbers.data() + column, trial.fields);
  }
  std::vector<double> result;
  for (ptrdiff_t index = 0; index <= count; index++) {
    const int32_t* const row = table.data() + index * stride;
    result.push_back(row[1] == index ? static_cast<double>(row[0] - lead) : kNoNumber);
    for (ptrdiff_t column = 0; column < trial.fields && index < count; column++) {
      const double number = numbers[static_cast<size_t>(index * trial.fields + column)];
      result.insert(result.end(), {static_cast<double>(row[2 + 2 * column] - lead),
                                   static_cast<double>(row[3 + 2 * column] - lead),
                                   std::isnan(number) ? kNoNumber : number});
    }
  }
  return result;
}

void require(bool holds, const char* layer, const char* reference) {
  if (holds) return;
  std::fprintf(stderr, "the %s layer differs from %s\n", layer, reference);
  std::abort();
}

}  // namespace
}  // namespace seqlane

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace seqlane;
  static const std::vector<Layer> layers = supportedLayers();
  if (size < kSettings) return 0;
  const Trial trial = makeTrial(data, size);
  const std::vector<double> expected = byKernels(*layers.back().kernels, trial, '7');
  require(expected == byPlainLoop(trial), "scalar", "a plain loop");
  for (const Layer& layer : layers) {
    for (const uint8_t filler : {uint8_t{'\n'}, trial.delimiter}) {
      require(byKernels(*layer.kernels, trial, filler) == expected, layer.name, "the scalar one");
    }
  }
  return 0;
}
