// Four bytes at a time. A browser's `indexOf` goes byte by byte, so the record scanners search this way instead.
// Each test leaves its answer in the bytes' top bits. A carry between bytes comes only from one that fails anyway.
import { LINE_FEED } from '../../core/bytes.js';

export const TOP_BITS = 0x80808080 | 0;

export function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The index of the first byte whose top bit is set, where there is one. */
export function firstTop(tops: number): number {
  return (31 - Math.clz32(tops & -tops)) >> 3;
}

/** The first LF in `bytes[start, end)`, or `end`. It may read up to 16 bytes of the padding. */
export function findLineEnd(words: DataView, start: number, end: number): number {
  let at = start;
  while (at < end) {
    // This flags the bytes up to LF, and most that are not ASCII.
    const low = (words.getInt32(at, true) - 0x0b0b0b0b) | (words.getInt32(at + 4, true) - 0x0b0b0b0b);
    const high = (words.getInt32(at + 8, true) - 0x0b0b0b0b) | (words.getInt32(at + 12, true) - 0x0b0b0b0b);
    if (((low | high) & TOP_BITS) === 0) {
      at = (at + 16) | 0;
      continue;
    }
    at = (at + (Number((low & TOP_BITS) === 0) << 3)) | 0;
    at = (at + (Number(((words.getInt32(at, true) - 0x0b0b0b0b) & TOP_BITS) === 0) << 2)) | 0;
    at = (at + firstTop((words.getInt32(at, true) - 0x0b0b0b0b) & TOP_BITS)) | 0;
    if (words.getUint8(at) === LINE_FEED) break;
    at++;
  }
  return Math.min(at, end);
}
