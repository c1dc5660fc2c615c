// Both formats are written as independent pieces, so that pieces can be compressed in parallel, and the
// output is the same for any number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace seqlane::codec {

struct Method {
  enum class Format { kBgzf, kZstd };

  Format format;
  int level;  // 0 to 9 for BGZF, and 1 to 19 for zstd.

  // The most content of one piece. As in bgzip, a BGZF block stays within 64 KiB even if its content doesn't
  // shrink. zstd's is the window of its default level, so little is lost by starting a new frame.
  size_t pieceSize() const { return format == Format::kBgzf ? 0xff00 : 2 * 1024 * 1024; }
  bool operator==(const Method& other) const { return format == other.format && level == other.level; }
};

// One thread's tables. It and `makeCompressor` throw only std::bad_alloc.
class Compressor {
 public:
  virtual ~Compressor() = default;
  // One whole BGZF block or zstd frame, with its checksum. `content` is at most `Method::pieceSize()`.
  virtual std::vector<uint8_t> compress(const std::vector<uint8_t>& content) = 0;
};

std::unique_ptr<Compressor> makeCompressor(Method method);

}  // namespace seqlane::codec
