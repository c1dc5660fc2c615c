// libFuzzer target for the decoders. The first byte chooses the format and how the rest is used: as a
// stream, or as content to encode and then damage, which reaches past the checksums without a corpus.
// Whole or in pieces, on one thread or three, the outcome must be the same.
#include "decode_run.h"

using namespace seqlane::codec;

namespace {

constexpr size_t kOutputLimit = 4 * 1024 * 1024;

// Damages one byte of the encoded `content`. Without its "BC" mark, a BGZF block is an ordinary member.
Bytes damagedEncoding(const Bytes& content, bool zstd, bool ordinary) {
  Bytes stream = encode(content, zstd);
  if (ordinary && !zstd) stream[12] = 'X';
  const Outcome back = run(zstd ? makeZstdDecoder() : makeGzipDecoder(), stream, {});
  require(back.status == Status::kEnded && back.output == content, "what was encoded decodes");
  if (content.size() >= 3) stream[readLittleEndian(content.data(), 2) % stream.size()] ^= content[2];
  return stream;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size == 0) return 0;
  const uint8_t choice = data[0];
  const bool zstd = choice & 1;
  Bytes stream(data + 1, data + size);
  if (choice & 2) stream = damagedEncoding(stream, zstd, choice & 4);

  const auto make = zstd ? makeZstdDecoder : makeGzipDecoder;
  const Outcome whole = run(make(), stream, {1, Transcoder::kFeedSize, kOutputLimit, 0});
  const Outcome cut =
      run(make(), stream, {choice & 8 ? 3u : 1u, size_t{1} << (choice >> 5), kOutputLimit, choice});
  if (whole.status == Status::kStarved || cut.status == Status::kStarved) return 0;

  require(whole.status == cut.status && whole.output == cut.output, "the same status and output");
  require(whole.faultOffset == cut.faultOffset && whole.faultBytes == cut.faultBytes, "the same place");
  require(whole.notices == cut.notices, "the same notices");
  return 0;
}
