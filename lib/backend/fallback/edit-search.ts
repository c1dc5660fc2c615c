import type { EditKernels } from '../edit-kernels.js';
import { BASE_BITS, lowerCase } from './edit-letters.js';

function firstText(bytes: Uint8Array, start: number, end: number, text: Uint8Array): number {
  // The last bytes roll by in a word, so that one branch, which is rarely taken, tries up to four of them.
  const probed = Math.min(4, text.length);
  const mask = -1 >>> (32 - 8 * probed);
  let wanted = 0;
  for (let index = 0; index < probed; index++) wanted = (wanted << 8) | text[index] | 0x20;
  let seen = 0;
  for (let at = start, last = end - text.length + probed; at < last; at++) {
    seen = ((seen << 8) | bytes[at] | 0x20) & mask;
    const position = at + 1 - probed;
    if (seen !== wanted || position < start) continue;
    let index = 0;
    while (index < text.length && lowerCase(bytes[position + index]) === text[index]) index++;
    if (index === text.length) return position - start;
  }
  return -1;
}

export const findText: EditKernels['findText'] = (
  bytes,
  table,
  first,
  stride,
  count,
  answers,
  from,
  step,
  text,
) => {
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    answers[from + index * step] = firstText(bytes, table[pair], table[pair + 1], text);
  }
};

/** Whether a motif matches at `position` of a read that ends at `end`. */
export function matchesAt(
  bytes: Uint8Array,
  position: number,
  end: number,
  bases: Uint8Array,
  allowed: Int32Array,
): boolean {
  const overlap = Math.min(bases.length, end - position);
  let spare = allowed[overlap];
  for (let index = 0; index < overlap && spare >= 0; index++) {
    spare += ((BASE_BITS[bytes[position + index]] & bases[index]) - 1) >> 31;
  }
  return spare >= 0;
}

/** The mismatches among a motif's first bases are counted side by side, in the eight nibbles of a word. */
const NIBBLES = 8;
const nibbleTables = new WeakMap<Uint8Array, Int32Array>();

/** For each byte, 1 in the nibble of each of the first bases that it does not match. The last is the top one. */
function nibblesOf(bases: Uint8Array): Int32Array {
  let nibbles = nibbleTables.get(bases);
  if (!nibbles) {
    const probed = Math.min(NIBBLES, bases.length);
    nibbles = new Int32Array(256);
    for (let byte = 0; byte < 256; byte++) {
      for (let index = 0; index < probed; index++) {
        if ((BASE_BITS[byte] & bases[index]) === 0) nibbles[byte] |= 1 << (4 * (NIBBLES - probed + index));
      }
    }
    nibbleTables.set(bases, nibbles);
  }
  return nibbles;
}

export const findMotif: EditKernels['findMotif'] = (
  bytes,
  table,
  first,
  stride,
  count,
  answers,
  from,
  step,
  bases,
  allowed,
) => {
  const nibbles = nibblesOf(bases);
  const behind = Math.min(NIBBLES, bases.length) - 1;
  const most = allowed[bases.length];
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    const start = table[pair];
    const end = table[pair + 1];
    let mismatches = 0;
    let at = start;
    for (; at < end; at++) {
      mismatches = ((mismatches << 4) + nibbles[bytes[at]]) | 0;
      if (
        mismatches >>> 28 <= most &&
        at - behind >= start &&
        matchesAt(bytes, at - behind, end, bases, allowed)
      )
        break;
    }
    let position = Math.max(start, at - behind);
    while (position < end && !matchesAt(bytes, position, end, bases, allowed)) position++;
    answers[from + index * step] = position < end ? position - start : -1;
  }
};
