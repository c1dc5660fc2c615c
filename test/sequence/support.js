/** Reads named `r0`, `r1` and so on. */
export function recordsOfLengths(lengths) {
  return lengths.map((length, index) => ({
    header: `r${index}`,
    id: `r${index}`,
    description: '',
    sequence: ''.padEnd(length, 'ACGTTGA'),
    quality: 'I'.repeat(length),
  }));
}

/** Every copy of a fastxpp file that differs from it in one digit of one tag. */
export function* withOneDigitChanged(bytes) {
  for (const { index } of bytes.toString('latin1').matchAll(/`\d{19}`/g)) {
    for (let at = index + 1; at < index + 20; at++) {
      for (let digit = 0x30; digit <= 0x39; digit++) {
        if (digit !== bytes[at]) yield Buffer.from(bytes).fill(digit, at, at + 1);
      }
    }
  }
}
