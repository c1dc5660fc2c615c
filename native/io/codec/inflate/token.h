// What the first phase hands to the second: one or two literals, or a match. Tokens refer to no window, so
// they can be made anywhere in a stream. Their fields are laid out so that a token is the sum of its parts.
//
//   bits 0-5    how many bits of the stream it took
//   bit 6       literals
//   bit 7       the length is three more than stated, as 258 doesn't fit a byte
//   bits 8-15   how many bytes it makes; none marks a stop, which never leaves the first phase
//   bits 16-31  the literals, in memory order, or the distance
#pragma once

#include <cstddef>
#include <cstdint>

namespace seqlane::codec::inflate {

using Token = uint32_t;

constexpr size_t kWindowSize = 32768;
constexpr size_t kMaxLength = 258;
// A length and a distance, each of 15 bits, with 5 and 13 extra.
constexpr size_t kMaxTokenBits = 48;
// The copy reads whole blocks from a literal's token on, so this many must be readable after the last.
constexpr size_t kTokenPadding = 16;

constexpr Token kLiteralFlag = 0x40;
constexpr Token kLongFlag = 0x80;
constexpr unsigned kLengthShift = 8;
constexpr unsigned kValueShift = 16;

constexpr Token kEndOfBlock = 0;
constexpr Token kInvalidCode = 1 << kValueShift;

constexpr Token literalToken(uint32_t byte) { return kLiteralFlag | 1 << kLengthShift | byte << kValueShift; }
constexpr Token lengthToken(uint32_t length) {
  return length < 256 ? length << kLengthShift : kLongFlag | (length - 3) << kLengthShift;
}

constexpr unsigned bitCountOf(Token token) { return token & 0x3f; }
constexpr uint32_t statedLengthOf(Token token) { return token >> kLengthShift & 0xff; }
constexpr uint32_t lengthOf(Token token) { return statedLengthOf(token) + (token & kLongFlag ? 3 : 0); }
constexpr uint32_t valueOf(Token token) { return token >> kValueShift; }
constexpr bool isStop(Token token) { return statedLengthOf(token) == 0; }

}  // namespace seqlane::codec::inflate
