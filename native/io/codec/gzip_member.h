// One ordinary gzip member (RFC 1952): its header, its deflate stream, and the trailer that vouches for it.
#pragma once

#include <isa-l/crc.h>

#include "gzip_header.h"
#include "inflate/inflater.h"

namespace seqlane::codec {

class GzipMember {
 public:
  using Progress = inflate::Progress;

  explicit GzipMember(const inflate::LaneRunner& runner) : inflater_(runner) {}

  void reset() {
    part_ = Part::kHeader;
    header_ = GzipHeader();
    inflater_.reset();
    checksum_ = 0;
    size_ = 0;
    held_ = 0;
  }

  // Reads on in one part, and moves `next` past what it writes. Returns kGoOn after that part or at the
  // input's horizon, and else as `Inflater::step`. Within the data, a result other than kGoOn comes again if
  // asked again.
  Progress read(Input& input, uint8_t*& next, uint8_t* end) {
    switch (part_) {
      case Part::kHeader:
        return moveOn(header_.read(input), Part::kData);
      case Part::kData:
        return moveOn(readData(input, next, end), Part::kChecksum);
      case Part::kChecksum:
        return moveOn(expect(input, checksum_), Part::kSize);
      default:
        return expect(input, size_);
    }
  }

  bool isInData() const { return part_ == Part::kData; }
  const inflate::Inflater& inflater() const { return inflater_; }

 private:
  enum class Part { kHeader, kData, kChecksum, kSize };
  // Room that takes at least a window of whole tokens.
  static constexpr size_t kLeadSize = inflate::kWindowSize + inflate::kMaxLength;

  Progress moveOn(Progress progress, Part next) {
    if (progress != Progress::kEnded) return progress;
    part_ = next;
    return Progress::kGoOn;
  }

  // A match needs its history right before it. So bytes are made after the window that was kept, until the
  // target has a window of its own.
  Progress readData(Input& input, uint8_t*& next, uint8_t* end) {
    inflate::Output output{next, next, end};
    if (held_ > 0) {
      uint8_t* const start = window_ + held_;
      inflate::Output lead{window_, start, start + std::min(output.room(), kLeadSize)};
      const Progress progress = run(input, lead);
      next = output.next = std::copy(start, lead.next, next);
      if (progress != Progress::kFull || output.history() < inflate::kWindowSize) return keep(lead, progress);
    }
    const Progress progress = run(input, output);
    next = output.next;
    return keep(output, progress);
  }

  // The checksum follows each step, while its bytes are in the cache.
  Progress run(Input& input, inflate::Output& output) {
    Progress progress = Progress::kGoOn;
    while (progress == Progress::kGoOn && input.offset < input.horizon) {
      const uint8_t* const start = output.next;
      progress = inflater_.step(input, output, static_cast<const inflate::Stretch*>(input.forecast));
      const size_t count = static_cast<size_t>(output.next - start);
      if (count > 0) checksum_ = crc32_gzip_refl(checksum_, start, count);
      size_ += static_cast<uint32_t>(count);
    }
    return progress;
  }

  Progress keep(const inflate::Output& output, Progress progress) {
    held_ = progress == Progress::kEnded ? 0 : std::min(output.history(), inflate::kWindowSize);
    std::memmove(window_, output.next - held_, held_);
    return progress;
  }

  static Progress expect(Input& input, uint32_t value) {
    if (input.size < 4) return Progress::kStarved;
    if (readLittleEndian(input.next, 4) != value) return Progress::kInvalid;
    input.skip(4);
    return Progress::kEnded;
  }

  Part part_ = Part::kHeader;
  GzipHeader header_;
  uint32_t checksum_ = 0;
  uint32_t size_ = 0;  // Wraps around, as the trailer's does.
  inflate::Inflater inflater_;
  size_t held_ = 0;  // Of the latest bytes, at the start of `window_`.
  uint8_t window_[inflate::kWindowSize + kLeadSize];
};

}  // namespace seqlane::codec
