// A block's codes as two look-ups whose entries add up to a token. The first gives a literal or a whole
// length. The second gives what follows that: a length's distance, or another literal if there is one.
#pragma once

#include "block_header.h"
#include "token.h"

namespace seqlane::codec::inflate {

struct Tables {
  static constexpr unsigned kFirstBits = 11;
  static constexpr unsigned kSecondBits = 8;
  // In an entry, and so in the sum: the look-ups can't tell, and `decodeOne` must. Nothing else sets this bit
  // but the largest distance, which may as well go that way. No sum has it from both entries.
  static constexpr Token kRare = 0x80000000;

  // Its part of the token is `addend + bits * factor`, for as many bits as it takes. The factor moves a
  // distance's extra bits into place. The code word lands just below them, and the addend takes it out again;
  // having at most eight bits, it leaves the addend's bit count as it is.
  struct Second {
    Token addend;
    uint32_t factor;
  };

  static constexpr size_t secondIndex(Token first, uint64_t bits) {
    return size_t{first & kLiteralFlag} * ((1 << kSecondBits) / kLiteralFlag) + lowBits(bits, kSecondBits);
  }

  static const Tables& fixed();

  // Makes the look-ups from `codes`.
  void build();
  // One literal, match or stop, whatever its size.
  Token decodeOne(uint64_t bits) const;

  Token first[1 << kFirstBits];
  Second second[2 << kSecondBits];  // Distances, then literals.
  Codes codes;
};

}  // namespace seqlane::codec::inflate
