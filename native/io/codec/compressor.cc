#include "compressor.h"

#include <isa-l/igzip_lib.h>
#include <libdeflate.h>
#include <zstd.h>

#include <cstring>
#include <new>

#include "bgzf_block.h"
#include "codec.h"

namespace seqlane::codec {
namespace {

using Bytes = std::vector<uint8_t>;

void writeLittleEndian(uint8_t* target, size_t length, size_t value) {
  for (size_t index = 0; index < length; index++) target[index] = static_cast<uint8_t>(value >> 8 * index);
}

class BgzfCompressor : public Compressor {
 public:
  Bytes compress(const Bytes& content) final {
    if (content.empty()) return Bytes(std::begin(bgzf::kEndBlock), std::end(bgzf::kEndBlock));
    constexpr size_t kFraming = bgzf::kHeaderSize + bgzf::kTrailerSize;
    const size_t size = kFraming + deflate(content, block_ + bgzf::kHeaderSize, sizeof block_ - kFraming);
    // Both libraries store what they can't shrink, for which there is room.
    if (size == kFraming) throw std::bad_alloc();
    std::memcpy(block_, bgzf::kEndBlock, bgzf::kHeaderSize);
    writeLittleEndian(block_ + bgzf::kHeaderSize - 2, 2, size - 1);
    writeLittleEndian(block_ + size - 8, 4, libdeflate_crc32(0, content.data(), content.size()));
    writeLittleEndian(block_ + size - 4, 4, content.size());
    return Bytes(block_, block_ + size);
  }

 private:
  // Returns the size, or 0 if it fails.
  virtual size_t deflate(const Bytes& content, uint8_t* target, size_t room) = 0;

  uint8_t block_[bgzf::kMaxBlockSize];
};

// ISA-L is about twice as fast as libdeflate's lowest level, but has no high ones.
class FastBgzfCompressor final : public BgzfCompressor {
 public:
  explicit FastBgzfCompressor(int level) : level_(static_cast<uint32_t>(level)) {}

 private:
  size_t deflate(const Bytes& content, uint8_t* target, size_t room) override {
    isal_deflate_stateless_init(&stream_);
    stream_.level = level_;
    stream_.level_buf = scratch_;
    stream_.level_buf_size = sizeof scratch_;
    stream_.end_of_stream = 1;
    stream_.next_in = const_cast<uint8_t*>(content.data());
    stream_.avail_in = static_cast<uint32_t>(content.size());
    stream_.next_out = target;
    stream_.avail_out = static_cast<uint32_t>(room);
    return isal_deflate_stateless(&stream_) == COMP_OK ? stream_.total_out : 0;
  }

  const uint32_t level_;
  isal_zstream stream_{};
  alignas(16) uint8_t scratch_[ISAL_DEF_LVL2_DEFAULT]{};
};

class ThoroughBgzfCompressor final : public BgzfCompressor {
 public:
  explicit ThoroughBgzfCompressor(int level)
      : state_(libdeflate_alloc_compressor(kLevels[level]), libdeflate_free_compressor) {
    if (!state_) throw std::bad_alloc();
  }

 private:
  // libdeflate's levels go up to 12. These make each of ours as small as bgzip's of the same number.
  static constexpr int kLevels[] = {0, 1, 2, 3, 5, 6, 7, 8, 10, 12};

  size_t deflate(const Bytes& content, uint8_t* target, size_t room) override {
    return libdeflate_deflate_compress(state_.get(), content.data(), content.size(), target, room);
  }

  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> state_;
};

class ZstdCompressor final : public Compressor {
 public:
  explicit ZstdCompressor(Method method)
      : context_(ZSTD_createCCtx(), ZSTD_freeCCtx),
        room_(ZSTD_compressBound(method.pieceSize())),
        frame_(allocate(room_)) {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, method.level);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  Bytes compress(const Bytes& content) override {
    const size_t size = ZSTD_compress2(context_.get(), frame_.get(), room_, content.data(), content.size());
    if (ZSTD_isError(size)) throw std::bad_alloc();
    return Bytes(frame_.get(), frame_.get() + size);
  }

 private:
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_;
  const size_t room_;
  const Memory frame_;
};

}  // namespace

std::unique_ptr<Compressor> makeCompressor(Method method) {
  if (method.format == Method::Format::kZstd) return std::make_unique<ZstdCompressor>(method);
  if (method.level == 1 || method.level == 2) return std::make_unique<FastBgzfCompressor>(method.level);
  return std::make_unique<ThoroughBgzfCompressor>(method.level);
}

}  // namespace seqlane::codec
