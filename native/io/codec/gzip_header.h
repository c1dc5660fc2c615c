// Checks and passes over a gzip member's header (RFC 1952), in pieces of any size and in constant memory.
#pragma once

#include <isa-l/crc.h>

#include "codec.h"
#include "inflate/bits.h"

namespace seqlane::codec {

class GzipHeader {
 public:
  using Progress = inflate::Progress;

  // Takes bytes up to the header's end. The two bytes of the magic number are the caller's to check.
  Progress read(Input& input) {
    while (field_ != kDone) {
      if (input.size == 0) return Progress::kStarved;
      const uint8_t byte = *input.next;
      if (field_ != kChecksum) checksum_ = crc32_gzip_refl(checksum_, input.next, 1);
      input.skip(1);
      if (!take(byte)) return Progress::kInvalid;
    }
    return Progress::kEnded;
  }

 private:
  enum Field { kFixed, kExtraLength, kExtra, kName, kComment, kChecksum, kDone };
  static constexpr uint8_t kDeflate = 8;
  static constexpr uint8_t kReservedFlags = 0xe0;

  bool take(uint8_t byte) {
    if (at_ < 4) value_ |= static_cast<uint32_t>(byte) << (8 * at_);
    at_++;
    switch (field_) {
      case kFixed:
        flags_ = static_cast<uint8_t>(value_ >> 24);
        if (at_ == 4 && ((value_ >> 16 & 0xff) != kDeflate || (flags_ & kReservedFlags))) return false;
        if (at_ < 10) return true;
        break;
      case kExtraLength:
        if (at_ < 2) return true;
        extraLength_ = value_;
        break;
      case kExtra:
        if (at_ < extraLength_) return true;
        break;
      case kChecksum:
        if (at_ < 2) return true;
        if (value_ != (checksum_ & 0xffff)) return false;
        break;
      default:
        if (byte != 0) return true;
    }
    const bool present[] = {
        true, (flags_ & 4) != 0, extraLength_ > 0, (flags_ & 8) != 0, (flags_ & 16) != 0, (flags_ & 2) != 0,
        true};
    do {
      field_ = static_cast<Field>(field_ + 1);
    } while (!present[field_]);
    at_ = value_ = 0;
    return true;
  }

  Field field_ = kFixed;
  uint64_t at_ = 0;     // Bytes taken of this field.
  uint32_t value_ = 0;  // Its first four.
  uint32_t extraLength_ = 0;
  uint32_t checksum_ = 0;
  uint8_t flags_ = 0;
};

}  // namespace seqlane::codec
