#include <lzma.h>

#include <new>

#include "stream_decoders.h"

namespace seqlane::codec {
namespace {

// The 64 MiB dictionary of `xz -9`, which is also the fallback's limit, and the decoder's tables.
constexpr uint64_t kMemoryLimit = 65 * 1024 * 1024;

class XzDecoder final : public StreamDecoder {
 public:
  XzDecoder() : StreamDecoder({"\3757zXZ\0", 6}, 4) {}
  ~XzDecoder() override { lzma_end(&stream_); }

 private:
  void beginStream() override {
    if (lzma_stream_decoder(&stream_, kMemoryLimit, LZMA_TELL_UNSUPPORTED_CHECK) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }

  Status decode(Input& input, Job& job) override {
    stream_.next_in = input.next;
    stream_.avail_in = input.size;
    stream_.next_out = job.output.get() + job.size;
    stream_.avail_out = job.room();
    const lzma_ret result = lzma_code(&stream_, LZMA_RUN);
    input.skip(input.size - stream_.avail_in);
    job.size = job.capacity - stream_.avail_out;
    switch (result) {
      case LZMA_OK:
      case LZMA_BUF_ERROR:
        return Status::kStarved;
      case LZMA_STREAM_END:
        return Status::kEnded;
      case LZMA_MEM_ERROR:
        throw std::bad_alloc();
      case LZMA_MEMLIMIT_ERROR:
        return Status::kMemoryLimit;
      case LZMA_OPTIONS_ERROR:
      case LZMA_UNSUPPORTED_CHECK:
        return Status::kUnsupported;
      default:
        return Status::kCorrupt;
    }
  }

  lzma_stream stream_{};
};

}  // namespace

std::unique_ptr<Codec> makeXzDecoder() { return std::make_unique<XzDecoder>(); }

}  // namespace seqlane::codec
