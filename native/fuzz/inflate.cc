// libFuzzer target that holds the gzip decoder to zlib. The first bytes choose how the decoder is run. The
// rest is a deflate stream, or the seed of a valid stream and a list of damage to it. Stretches are tiny, so
// that small streams are decoded ahead too.
#include "inflate_writer.h"
#include "io/codec/bgzf_block.h"
#include "io/codec/gzip_decoder.h"

using namespace seqlane::codec;

namespace {

constexpr size_t kOutputLimit = 4 * 1024 * 1024;
constexpr size_t kChoiceSize = 8;

// Each four bytes flip a bit, change a byte, drop a byte, copy a piece over another, or cut the stream.
void damage(Bytes& stream, const uint8_t* orders, size_t count) {
  for (; count > 0 && stream.size() > 2; count--, orders += 4) {
    const size_t at = 2 + readLittleEndian(orders, 3) % (stream.size() - 2);
    const uint8_t kind = orders[3] % 8, value = orders[3] / 8;
    if (kind < 3) stream[at] ^= static_cast<uint8_t>(1 << value % 8);
    if (kind == 3) stream[at] = static_cast<uint8_t>(value * 255 / 31);
    if (kind == 4) stream.erase(stream.begin() + static_cast<ptrdiff_t>(at));
    if (kind == 5) std::memmove(&stream[at], &stream[value % at], (stream.size() - at) / 2);
    if (kind > 5) stream.resize(at);
  }
}

// A member with a plain header, as a BGZF block, must fill a target of exactly its size if zlib accepts it,
// and must else be refused.
void checkAsBlock(const Bytes& member) {
  if (member.size() < 20 || member.size() > bgzf::kMaxBlockSize - 8 || member[2] != 8 || member[3] != 0)
    return;
  Bytes block(bgzf::kEndBlock, bgzf::kEndBlock + bgzf::kHeaderSize);
  block.insert(block.end(), member.begin() + 10, member.end());
  Bytes target(bgzf::statedContentSize(block.data(), block.size()) % (bgzf::kMaxBlockSize + 1));
  Bytes expected(target.size() + 1), input = member;
  z_stream zlib{};
  inflateInit2(&zlib, kGzipWrapper + MAX_WBITS);
  zlib.next_in = input.data();
  zlib.avail_in = static_cast<uInt>(input.size());
  zlib.next_out = expected.data();
  zlib.avail_out = static_cast<uInt>(expected.size());
  const bool isValid =
      ::inflate(&zlib, Z_FINISH) == Z_STREAM_END && zlib.avail_in == 0 && zlib.avail_out == 1;
  inflateEnd(&zlib);
  require(bgzf::inflate(block.data(), block.size(), target.data(), target.size()) == isValid,
          "zlib's verdict on a block");
  require(!isValid || std::equal(target.begin(), target.end(), expected.begin()), "zlib's bytes for a block");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size < kChoiceSize) return 0;
  const uint8_t source = data[0] % 4, damageCount = data[0] / 4 % 4;
  const unsigned seed = static_cast<unsigned>(readLittleEndian(data + 4, 4));
  std::minstd_rand random(seed);
  const size_t scale = random() % (size_t{128} << data[1] % 11);

  Bytes stream{0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3};
  if (source == 0) {
    stream.insert(stream.end(), data + kChoiceSize, data + size);
  } else {
    stream = source == 1 ? OddMemberWriter(random).write(scale / 8) : makeMembers(scale, random);
    Bytes whole = stream;
    require(inflateWithZlib(whole, SIZE_MAX).status == Status::kEnded, "what was made is valid");
    damage(stream, data + kChoiceSize, std::min<size_t>(damageCount, (size - kChoiceSize) / 4));
  }

  const size_t largestPiece = std::max(Transcoder::kFeedSize >> data[3] % 18, stream.size() / 256);
  const Plan plan{1u + data[2] % 3, largestPiece, kOutputLimit, seed, size_t{256} << data[2] / 4 % 8};
  const auto& runner = data[2] & 0x80 ? inflate::portableLaneRunner() : inflate::fastestLaneRunner();
  requireSameAsZlib(makeGzipDecoderWith(runner), stream, plan);
  checkAsBlock(stream);
  return 0;
}
