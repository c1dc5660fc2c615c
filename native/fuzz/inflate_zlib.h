// zlib as the judge of the gzip decoder, and as the maker of its inputs.
#pragma once

#include <zlib.h>

#include <cstring>

#include "decode_run.h"

namespace seqlane::codec {

// zlib's way to ask for a gzip wrapper.
constexpr int kGzipWrapper = 16;

// What zlib makes of members that follow each other directly. Whatever else follows them is not its business,
// so that is cut off `stream`. The status stays kStarved once the output is over the limit.
inline Outcome inflateWithZlib(Bytes& stream, size_t outputLimit) {
  static Bytes buffer(65536);
  const uint8_t blockHeader[] = {6, 0, 'B', 'C', 2, 0};
  Outcome outcome;
  z_stream zlib{};
  require(inflateInit2(&zlib, kGzipWrapper + MAX_WBITS) == Z_OK, "zlib starts");
  zlib.next_in = stream.data();
  zlib.avail_in = static_cast<uInt>(stream.size());
  for (int result = Z_STREAM_END; outcome.output.size() <= outputLimit;) {
    if (result == Z_STREAM_END) {
      const uint8_t* next = zlib.next_in;
      if (zlib.avail_in < 2 || next[0] != 0x1f || next[1] != 0x8b ||
          (zlib.avail_in >= 18 && std::memcmp(next + 10, blockHeader, sizeof blockHeader) == 0)) {
        stream.resize(stream.size() - zlib.avail_in);
        outcome.status = Status::kEnded;
        break;
      }
      outcome.faultOffset = stream.size() - zlib.avail_in;
      inflateReset(&zlib);
    } else if (result != Z_OK) {
      outcome.status = result == Z_BUF_ERROR ? Status::kTruncated : Status::kCorrupt;
      break;
    }
    zlib.next_out = buffer.data();
    zlib.avail_out = static_cast<uInt>(buffer.size());
    result = ::inflate(&zlib, Z_NO_FLUSH);
    outcome.output.insert(outcome.output.end(), buffer.data(), zlib.next_out);
  }
  inflateEnd(&zlib);
  return outcome;
}

// One member, with a window and a size of blocks drawn at random. Now and then it flushes, in any of zlib's
// ways, or changes its level and strategy.
inline Bytes deflateWithZlib(Bytes content, std::minstd_rand& random) {
  const auto below = [&](unsigned bound) { return static_cast<int>(random() % bound); };
  const auto level = [&] { return below(10); };
  const auto strategy = [&] { return below(2) ? Z_DEFAULT_STRATEGY : below(Z_FIXED + 1); };
  z_stream zlib{};
  const int windowBits = below(2) ? MAX_WBITS : 9 + below(7);
  require(
      deflateInit2(&zlib, level(), Z_DEFLATED, kGzipWrapper + windowBits, 1 + below(9), strategy()) == Z_OK,
      "zlib starts");
  const size_t largestPart = size_t{64} << below(14);
  Bytes stream(2 * content.size() + content.size() * 64 / largestPart + 1024);
  zlib.next_in = content.data();
  zlib.next_out = stream.data();
  zlib.avail_out = static_cast<uInt>(stream.size());
  for (size_t left = content.size(); left > 0;) {
    zlib.avail_in = static_cast<uInt>(std::min(left, largestPart / 2 + random() % largestPart));
    left -= zlib.avail_in;
    const int flushes[] = {Z_NO_FLUSH, Z_PARTIAL_FLUSH, Z_SYNC_FLUSH, Z_FULL_FLUSH, Z_BLOCK};
    deflate(&zlib, flushes[below(5)]);
    if (below(8) == 0) deflateParams(&zlib, level(), strategy());
  }
  require(deflate(&zlib, Z_FINISH) == Z_STREAM_END, "zlib has room");
  stream.resize(zlib.total_out);
  deflateEnd(&zlib);
  return stream;
}

// Literals of an alphabet of any size and skew, mixed with repeats of any length and distance.
inline Bytes makeContent(size_t size, std::minstd_rand& random) {
  const unsigned alphabet = 2u << random() % 8, first = random() % 256, skew = random() % 4;
  const unsigned literalsPerRepeat = 1u << random() % 10, longest = 2u << random() % 9;
  Bytes content;
  while (content.size() < size) {
    if (content.empty() || random() % (literalsPerRepeat + 1) != 0) {
      unsigned letter = random() % alphabet;
      for (unsigned round = 0; round < skew; round++) letter = random() % (letter + 1);
      content.push_back(static_cast<uint8_t>(first + letter));
      continue;
    }
    const size_t distance = 1 + random() % std::min(content.size(), size_t{2} << random() % 16);
    for (size_t left = 3 + random() % longest; left > 0; left--)
      content.push_back(content[content.size() - distance]);
  }
  return content;
}

// Members of such content, some of which hold gzip, whose bytes look like block headers.
inline Bytes makeMembers(size_t size, std::minstd_rand& random) {
  Bytes stream;
  for (size_t count = random() % 4 == 0 ? 2 + random() % 6 : 1, index = 0; index < count; index++) {
    Bytes member = deflateWithZlib(makeContent(size / count, random), random);
    if (random() % 6 == 0) member = deflateWithZlib(member, random);
    stream.insert(stream.end(), member.begin(), member.end());
  }
  return stream;
}

// The decoder must agree with zlib on every byte, on the verdict, and on the member at fault.
inline void requireSameAsZlib(std::unique_ptr<Codec> decoder, Bytes stream, const Plan& plan) {
  const Outcome expected = inflateWithZlib(stream, plan.outputLimit);
  const Outcome outcome = run(std::move(decoder), stream, plan);
  if (expected.status == Status::kStarved) return;
  require(outcome.output == expected.output, "the same bytes as from zlib");
  require(outcome.status == expected.status, "the same verdict as zlib's");
  require(outcome.status == Status::kEnded || outcome.faultOffset == expected.faultOffset, "the same member");
}

}  // namespace seqlane::codec
