// Both formats are written as independent parts of a fixed size, so the parts can be compressed in parallel,
// and the output is the same for any number of threads and any pattern of writes.
#include <isa-l/crc.h>
#include <zstd.h>

#include <new>

#include "bgzf_block.h"
#include "codec.h"

namespace seqlane::codec {
namespace {

void writeLittleEndian(uint8_t* target, size_t length, size_t value) {
  for (size_t index = 0; index < length; index++) target[index] = static_cast<uint8_t>(value >> 8 * index);
}

class BgzfCompressor final : public Finisher {
 public:
  // As in bgzip: a block stays within 64 KiB even if its content doesn't shrink.
  static constexpr size_t kContentSize = 0xff00;
  static constexpr size_t kJobInput = 4 * kContentSize;
  static constexpr size_t kJobOutput = 4 * bgzf::kMaxBlockSize + sizeof bgzf::kEndBlock;

  explicit BgzfCompressor(int level) : level_(level) {}

  void finish(Job& job) override {
    for (size_t start = 0; start < job.input.size(); start += kContentSize) {
      const size_t size = std::min(kContentSize, job.input.size() - start);
      job.size += writeBlock(job.input.data() + start, size, job.output.get() + job.size);
    }
    if (job.status != Status::kEnded) return;
    std::memcpy(job.output.get() + job.size, bgzf::kEndBlock, sizeof bgzf::kEndBlock);
    job.size += sizeof bgzf::kEndBlock;
  }

 private:
  size_t writeBlock(uint8_t* content, size_t contentSize, uint8_t* block) {
    isal_deflate_stateless_init(&stream_);
    stream_.level = static_cast<uint32_t>(level_);
    stream_.level_buf = scratch_;
    stream_.level_buf_size = sizeof scratch_;
    stream_.end_of_stream = 1;
    stream_.next_in = content;
    stream_.avail_in = static_cast<uint32_t>(contentSize);
    stream_.next_out = block + bgzf::kHeaderSize;
    stream_.avail_out = bgzf::kMaxBlockSize - bgzf::kHeaderSize - bgzf::kTrailerSize;
    // It stores what it can't shrink, so it fails only for want of room.
    if (isal_deflate_stateless(&stream_) != COMP_OK) throw std::bad_alloc();
    const size_t size = bgzf::kHeaderSize + stream_.total_out + bgzf::kTrailerSize;
    std::memcpy(block, bgzf::kEndBlock, bgzf::kHeaderSize);
    writeLittleEndian(block + bgzf::kHeaderSize - 2, 2, size - 1);
    writeLittleEndian(block + size - 8, 4, crc32_gzip_refl(0, content, contentSize));
    writeLittleEndian(block + size - 4, 4, contentSize);
    return size;
  }

  const int level_;
  isal_zstream stream_{};
  alignas(16) uint8_t scratch_[ISAL_DEF_LVL2_DEFAULT]{};
};

class ZstdCompressor final : public Finisher {
 public:
  // The window of the default level, so little is lost by starting a new frame.
  static constexpr size_t kJobInput = 2 * 1024 * 1024;
  static constexpr size_t kJobOutput = ZSTD_COMPRESSBOUND(kJobInput);

  explicit ZstdCompressor(int level) : context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, level);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  void finish(Job& job) override {
    // An empty frame is written only for an empty stream, as a file of no bytes is not zstd.
    if (job.input.empty() && job.pieces[0].streamOffset > 0) return;
    const size_t size =
        ZSTD_compress2(context_.get(), job.output.get(), job.capacity, job.input.data(), job.input.size());
    if (ZSTD_isError(size)) throw std::bad_alloc();
    job.size = size;
  }

 private:
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_;
};

// Cuts the input into jobs for a compressor.
template <typename Compressor>
class Encoder final : public Codec {
 public:
  explicit Encoder(int level) : level_(level) {}

  size_t jobCapacity() const override { return Compressor::kJobOutput; }
  bool prefersInput() const override { return true; }
  std::unique_ptr<Finisher> makeFinisher() const override { return std::make_unique<Compressor>(level_); }

  bool advance(Input& input, Job& job) override {
    gathered_.reserve(Compressor::kJobInput);
    if (!input.gather(gathered_, Compressor::kJobInput)) {
      if (!input.last) return true;
      job.end(Status::kEnded);
    }
    job.pieces.push_back({0, gathered_.size(), 0, input.offset - gathered_.size()});
    job.input.swap(gathered_);
    return false;
  }

 private:
  const int level_;
  std::vector<uint8_t> gathered_;
};

}  // namespace

std::unique_ptr<Codec> makeBgzfEncoder(int level) { return std::make_unique<Encoder<BgzfCompressor>>(level); }
std::unique_ptr<Codec> makeZstdEncoder(int level) { return std::make_unique<Encoder<ZstdCompressor>>(level); }

}  // namespace seqlane::codec
