// Fuzzes the kernels for lines and sequences. Every layer must give what the scalar one gives, whatever the
// padding holds, and stay inside buffers that have exactly the promised size.
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "simd/dispatch.h"

namespace seqlane {
namespace {

// Hands out the fuzzer's bytes, and then zeros.
struct Choices {
  const uint8_t* data;
  size_t left;

  unsigned next() { return left > 0 ? (left--, *data++) : 0; }
};

std::string padded(size_t value, size_t width) {
  const std::string digits = std::to_string(value);
  return std::string(width - digits.size(), '0') + digits;
}

// Valid records with a few bytes changed. Random bytes alone would rarely get past a first header.
std::string makeRecords(Choices& choices) {
  const unsigned style = choices.next();
  const bool isFastq = style & 1, isTagged = style & 2;
  const std::string ending = (style & 12) == 12 ? "\r\n" : "\n";
  const size_t width = 1 + choices.next() % 140;
  std::string text;
  size_t length = 0;
  for (unsigned count = choices.next() % 12; count > 0; count--) {
    if (choices.next() % 3 == 0) length = choices.next() * (1 + choices.next() % 2);
    const size_t lines = isFastq ? 1 : (length + width - 1) / width;
    const size_t firstLine = isFastq || length < width ? length : width;
    std::string header =
        isTagged ? "`" + padded(length, 9) + padded(lines, 7) + padded(firstLine + 1, 3) + "`" : "";
    header += std::string(choices.next() % 90, 'i') + " \t" + std::string(choices.next() % 90, 'd');
    std::string sequence, quality;
    for (size_t index = 0; index < length; index++)
      quality += static_cast<char>('@' + (index + count) / 9 % (3 * count));
    for (size_t index = 0; index < length; index++)
      sequence += "ACGTNacgtXx-*."[index * index % (style & 16 ? 14 : 9)];
    text += (isFastq ? "@" : ">") + header + ending;
    if (isFastq) {
      text += sequence + ending + "+" + (style & 32 ? header : "") + ending + quality + ending;
    } else {
      for (size_t start = 0; start < length; start += width) text += sequence.substr(start, width) + ending;
    }
  }
  for (unsigned count = choices.next() % 4; count > 0 && !text.empty(); count--) {
    const size_t high = choices.next();
    const size_t at = (high * 256 + choices.next()) % text.size();
    const unsigned byte = choices.next();
    if (byte == 255) text.resize(at);
    if (byte != 255)
      text[at] = byte < 128 ? "\n\r >@+;`0#59\t\0-*"[byte % 16] : static_cast<char>(choices.next());
  }
  return text;
}

// Everything that the kernels report, in one list.
class Trial {
 public:
  Trial(const Kernels& kernels, const std::string& text, size_t lead, uint8_t filler, bool atEnd)
      : kernels_(kernels),
        bytes_(lead + text.size() + kPadding, filler),
        scratch_(text.size() + kPadding, filler) {
    for (size_t index = 0; index < text.size(); index++)
      bytes_[lead + index] = static_cast<uint8_t>(text[index]);
    chunk_ = {bytes_.data(), static_cast<ptrdiff_t>(lead), static_cast<ptrdiff_t>(lead + text.size()), atEnd};
  }

  std::vector<double> run(const SequenceRules& rules, ptrdiff_t room) {
    std::vector<int32_t> ends(static_cast<size_t>(room));
    ends.resize(static_cast<size_t>(kernels_.scanLines(chunk_, ends.data(), room)));
    add(ends);
    for (const bool isFastq : {true, false}) {
      std::vector<SequenceRow> rows(static_cast<size_t>(room) + 1);
      const ptrdiff_t count = isFastq ? kernels_.scanFastq(chunk_, rules, rows.data(), room)
                                      : kernels_.scanFasta(chunk_, rules, rows.data(), room, scratch_.data());
      for (ptrdiff_t index = 0; index <= count; index++)
        add(std::vector<int32_t>{rows[index].start, rows[index].line});
      const Spans headers = column(bytes_, &rows[0].headerStart, count);
      std::vector<int32_t> names(static_cast<size_t>(headers.stride * count));
      kernels_.splitHeaders(headers, names.data());
      add(names);
      inspect(headers);
      if (!isFastq && rules.strategy == Strategy::kSkip) {
        for (ptrdiff_t index = 0; index < count; index++) results_.push_back(rows[index].sequenceEnd);
        continue;
      }
      inspect(column(isFastq ? bytes_ : scratch_, &rows[0].sequenceStart, count));
      if (isFastq) inspect(column(bytes_, &rows[0].qualityStart, count));
    }
    return results_;
  }

 private:
  static Spans column(const std::vector<uint8_t>& bytes, const int32_t* pairs, ptrdiff_t count) {
    const ptrdiff_t size = static_cast<ptrdiff_t>(bytes.size()) - kPadding;
    return {bytes.data(), size, pairs, sizeof(SequenceRow) / sizeof(int32_t), count};
  }

  template <typename Values>
  void add(const Values& values) {
    results_.insert(results_.end(), values.begin(), values.end());
  }

  void inspect(const Spans& spans) {
    std::vector<uint8_t> target(static_cast<size_t>(chunk_.end / 3));
    std::vector<int32_t> offsets(static_cast<size_t>(spans.count) + 1);
    const ptrdiff_t taken = kernels_.gather(spans, target.data(), chunk_.end / 3, offsets.data());
    target.resize(static_cast<size_t>(offsets[taken]));
    add(target);
    add(offsets);
    const BaseCounts bases = kernels_.countBases(spans);
    std::vector<double> counts(256);
    kernels_.countBytes(spans, counts.data());
    counts.insert(counts.end(), {bases.gc, bases.n, bases.x, bases.gaps});
    add(counts);
  }

  const Kernels& kernels_;
  std::vector<uint8_t> bytes_;
  std::vector<uint8_t> scratch_;
  Chunk chunk_{};
  std::vector<double> results_;
};

}  // namespace
}  // namespace seqlane

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace seqlane;
  static const std::vector<Layer> layers = supportedLayers();
  Choices choices{data, size};
  const unsigned flags = choices.next();
  const SequenceRules rules{(flags & 1) != 0, static_cast<uint8_t>(flags & 2 ? 64 : 33),
                            static_cast<Tags>(choices.next() % 3), static_cast<Strategy>(choices.next() % 5),
                            (flags & 3) == 2};
  const bool atEnd = flags & 4;
  const size_t lead = choices.next() % 70;
  const ptrdiff_t room = choices.next() % 40;
  const std::string text =
      flags & 8 ? std::string(choices.data, choices.data + choices.left) : makeRecords(choices);

  const std::vector<double> expected = Trial(*layers.back().kernels, text, lead, 0, atEnd).run(rules, room);
  unsigned filler = flags >> 4;
  for (const Layer& layer : layers) {
    const auto byte = static_cast<uint8_t>("\nA>@+\r`"[filler++ % 7]);
    if (Trial(*layer.kernels, text, lead, byte, atEnd).run(rules, room) != expected) {
      std::fprintf(stderr, "%s differs from scalar\n", layer.name);
      std::abort();
    }
  }
  return 0;
}
