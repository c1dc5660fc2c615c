import { findLineFeed } from '../../core/bytes.js';

export function scanLines(bytes: Uint8Array, start: number, end: number, ends: Int32Array): number {
  let count = 0;
  for (let at = start; count < ends.length; at++) {
    at = findLineFeed(bytes, at, end);
    if (at === end) break;
    ends[count++] = at;
  }
  return count;
}
