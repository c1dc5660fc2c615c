// Four bytes at a time, which is as near as JavaScript comes to SIMD.

const views = new WeakMap<Uint8Array, DataView>();

/** Making a view costs more than a short read does, so each buffer keeps one. */
export function wordsOf(bytes: Uint8Array): DataView {
  let words = views.get(bytes);
  if (!words) {
    words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    views.set(bytes, words);
  }
  return words;
}

export const ONES = 0x01010101;

/** Whether every byte of `words[start, end)` is from `lowest` to '~'. */
export function isWithin(words: DataView, start: number, end: number, lowest: number): boolean {
  // A byte below the range borrows into its top bit, and one above it has or gets that bit.
  const floor = Math.imul(lowest, ONES);
  let seen = 0;
  if (end - start < 16) {
    for (let at = start; at < end; at++) seen |= (words.getUint8(at) - lowest) | (words.getUint8(at) + 1);
    return (seen & 0x80) === 0;
  }
  for (let next = start, last = end - 16; next < end; next += 16) {
    const at = Math.min(next, last);
    const one = words.getInt32(at, true);
    const two = words.getInt32((at + 4) | 0, true);
    const three = words.getInt32((at + 8) | 0, true);
    const four = words.getInt32((at + 12) | 0, true);
    seen |= (one - floor) | (one + ONES) | (two - floor) | (two + ONES);
    seen |= (three - floor) | (three + ONES) | (four - floor) | (four + ONES);
  }
  return (seen & 0x80808080) === 0;
}

/** Whether `words[start, end)` may hold `byte`. It reads up to three bytes more, so "yes" can be wrong. */
export function mayHold(words: DataView, start: number, end: number, byte: number): boolean {
  const pattern = Math.imul(byte, ONES);
  let seen = 0;
  for (let at = start; at < end; at += 4) {
    const difference = words.getInt32(at, true) ^ pattern;
    seen |= (difference - ONES) & ~difference;
  }
  return (seen & 0x80808080) !== 0;
}
