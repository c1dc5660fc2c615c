// Each step works from both ends and loads before it stores, so the target may be the source.

import type { EditKernels } from '../edit-kernels.js';
import { COMPLEMENTS } from './edit-letters.js';
import { wordsOf } from './edit-words.js';

let pairTable: Uint16Array | undefined;

/** The complements of each two bytes. */
function complementPairs(): Uint16Array {
  if (!pairTable) {
    pairTable = new Uint16Array(256 * 256);
    for (let pair = 0; pair < pairTable.length; pair++)
      pairTable[pair] = COMPLEMENTS[pair & 0xff] | (COMPLEMENTS[pair >> 8] << 8);
  }
  return pairTable;
}

/** Returns how many bytes it took from either end. */
function complementEnds(
  input: DataView,
  output: DataView,
  start: number,
  end: number,
  pairs: Uint16Array,
): number {
  let front = start;
  for (let back = end - 4; back - front >= 4; front += 4, back -= 4) {
    const early = input.getInt32(front, false);
    const late = input.getInt32(back, false);
    output.setInt32(front, pairs[late & 0xffff] | (pairs[late >>> 16] << 16), true);
    output.setInt32(back, pairs[early & 0xffff] | (pairs[early >>> 16] << 16), true);
  }
  return front - start;
}

/** The same without complements. It stops at a NaN, whose bits need not survive. */
function reverseEnds(input: DataView, output: DataView, start: number, end: number): number {
  let front = start;
  for (let back = end - 8; back - front >= 8; front += 8, back -= 8) {
    const early = input.getFloat64(front, false);
    const late = input.getFloat64(back, false);
    if (Number.isNaN(early + late)) break;
    output.setFloat64(front, late, true);
    output.setFloat64(back, early, true);
  }
  return front - start;
}

export const reverse: EditKernels['reverse'] = (bytes, table, first, stride, count, target, complements) => {
  const input = wordsOf(bytes);
  const output = wordsOf(target);
  const pairs = complementPairs();
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    const start = table[pair];
    const end = table[pair + 1];
    const done = complements
      ? complementEnds(input, output, start, end, pairs)
      : reverseEnds(input, output, start, end);
    for (let front = start + done, back = end - done - 1; front <= back; front++, back--) {
      const early = bytes[front];
      const late = bytes[back];
      target[front] = complements ? COMPLEMENTS[late] : late;
      target[back] = complements ? COMPLEMENTS[early] : early;
    }
  }
};
