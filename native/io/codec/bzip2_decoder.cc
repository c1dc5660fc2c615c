// Damage scrambles a whole bzip2 block, so each is checked before any of it is given out. libbz2 shows where
// a block ends when it is given input or room, but never both.
#include <bzlib.h>

#include <new>

#include "stream_decoders.h"

namespace seqlane::codec {
namespace {

// A block usually holds under 900 kB, but one of long runs up to 46 MB.
constexpr size_t kGrowth = 128 * 1024;

class Bzip2Decoder final : public StreamDecoder {
 public:
  Bzip2Decoder() : StreamDecoder("BZh", 0) {}
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  void beginStream() override {
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Status decode(Input& input, Job& job) override {
    for (;;) {
      const size_t count = std::min(size_ - given_, job.room());
      std::copy_n(block_.data() + given_, count, job.output.get() + job.size);
      given_ += count;
      job.size += count;
      if (job.room() == 0 || input.size == 0) return Status::kStarved;
      int result = readBlock(input);
      if (result == BZ_OK) result = expandBlock();
      if (result == BZ_MEM_ERROR) throw std::bad_alloc();
      if (result != BZ_OK) return result == BZ_STREAM_END ? Status::kEnded : Status::kCorrupt;
    }
  }

  int readBlock(Input& input) {
    stream_.next_in = reinterpret_cast<char*>(const_cast<uint8_t*>(input.next));
    stream_.avail_in = static_cast<unsigned>(input.size);
    stream_.avail_out = 0;
    const int result = BZ2_bzDecompress(&stream_);
    input.skip(input.size - stream_.avail_in);
    stream_.avail_in = 0;
    return result;
  }

  // Gives nothing if the block has not been read to its end.
  int expandBlock() {
    size_ = given_ = 0;
    int result = BZ_OK;
    while (result == BZ_OK && stream_.avail_out == 0) {
      if (block_.size() < size_ + kGrowth) block_.resize(size_ + kGrowth);
      stream_.next_out = reinterpret_cast<char*>(block_.data() + size_);
      stream_.avail_out = kGrowth;
      result = BZ2_bzDecompress(&stream_);
      size_ += kGrowth - stream_.avail_out;
    }
    return result;
  }

  bz_stream stream_{};
  std::vector<uint8_t> block_;
  size_t size_ = 0;   // Of the block's content,
  size_t given_ = 0;  // and of what has gone to jobs.
};

}  // namespace

std::unique_ptr<Codec> makeBzip2Decoder() { return std::make_unique<Bzip2Decoder>(); }

}  // namespace seqlane::codec
