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
  }

  // As `Inflater::step`. The job must end in `history()` of this member's bytes.
  Progress step(Input& input, Job& job) {
    switch (part_) {
      case Part::kHeader:
        return moveOn(header_.read(input), Part::kData);
      case Part::kData:
        return moveOn(readData(input, job), Part::kChecksum);
      case Part::kChecksum:
        return moveOn(expect(input, checksum_), Part::kSize);
      default:
        return expect(input, static_cast<uint32_t>(size_));
    }
  }

  // How many of its latest bytes a match may refer to.
  size_t history() const {
    return part_ == Part::kData ? static_cast<size_t>(std::min<uint64_t>(size_, inflate::kWindowSize)) : 0;
  }

  const inflate::Inflater& inflater() const { return inflater_; }

 private:
  enum class Part { kHeader, kData, kChecksum, kSize };

  Progress moveOn(Progress progress, Part next) {
    if (progress != Progress::kEnded) return progress;
    part_ = next;
    return Progress::kGoOn;
  }

  Progress readData(Input& input, Job& job) {
    uint8_t* const start = job.output.get() + job.size;
    inflate::Output output{start - history(), start, start + job.room()};
    const Progress progress =
        inflater_.step(input, output, static_cast<const inflate::Stretch*>(input.forecast));
    const size_t count = static_cast<size_t>(output.next - start);
    if (count > 0) checksum_ = crc32_gzip_refl(checksum_, start, count);
    size_ += count;
    job.size += count;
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
  uint64_t size_ = 0;
  inflate::Inflater inflater_;
};

}  // namespace seqlane::codec
