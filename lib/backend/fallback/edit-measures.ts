import { asciiText } from '../../core/text.js';
import { type EditKernels, EXACT_BASES, PAIR_PLACES, PAIRS_START } from '../edit-kernels.js';
import { isWithin, ONES, wordsOf } from './edit-words.js';

/** SAM's tags of base modifications, also as they were spelled before they were standard. */
export const MODIFICATION_TAG = /[ \t]M(?:[Mm]:Z|[Ll]:B):/;

export const countScored: EditKernels['countScored'] = (bytes, table, first, stride, count, lowest) => {
  const words = wordsOf(bytes);
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    if (!isWithin(words, table[pair], table[pair + 1], lowest)) return index;
  }
  return count;
};

/** Whether it may hold "M?:?:", which few headers do unless they have a tag. */
function mayHoldTag(words: DataView, start: number, end: number): boolean {
  let seen = 0;
  let word = words.getInt32(start, true);
  for (let at = start + 4; at < end; at += 4) {
    const next = words.getInt32(at, true);
    const difference =
      (word ^ 0x4d4d4d4d) | (((word >>> 16) | (next << 16)) ^ 0x3a3a3a3a) | (next ^ 0x3a3a3a3a);
    seen |= (difference - ONES) & ~difference;
    word = next;
  }
  return (seen & 0x80808080) !== 0;
}

export const countUntagged: EditKernels['countUntagged'] = (bytes, table, first, stride, count) => {
  const words = wordsOf(bytes);
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    const start = table[pair];
    const end = table[pair + 1];
    if (mayHoldTag(words, start, end) && MODIFICATION_TAG.test(asciiText(bytes, start, end))) return index;
  }
  return count;
};

export const sumErrors: EditKernels['sumErrors'] = (
  bytes,
  table,
  first,
  stride,
  count,
  answers,
  from,
  step,
  probabilities,
) => {
  const words = wordsOf(bytes);
  for (let index = 0, pair = first, to = from; index < count; index++, pair += stride, to += step) {
    const end = table[pair + 1];
    answers[to] = answers[to + 1] = 0;
    for (let at = table[pair]; at < end; ) {
      const stop = Math.min(end, at + EXACT_BASES);
      let high = 0;
      let low = 0;
      for (; at + 4 <= stop; at += 4) {
        const word = words.getInt32(at, true);
        const places = (word - 0x21212121) | 0;
        if (((places | (word + ONES)) & 0x80808080) !== 0) break;
        const one = (PAIRS_START + 2 * ((places & 0x7f) + PAIR_PLACES * ((places >> 8) & 0x7f))) | 0;
        const other =
          (PAIRS_START + 2 * (((places >> 16) & 0x7f) + PAIR_PLACES * ((places >> 24) & 0x7f))) | 0;
        high += probabilities[one] + probabilities[other];
        low += probabilities[one + 1] + probabilities[other + 1];
      }
      for (; at < stop; at++) {
        high += probabilities[2 * bytes[at]];
        low += probabilities[2 * bytes[at] + 1];
      }
      answers[to] += high;
      answers[to + 1] += low;
    }
  }
};

const memberTables = new WeakMap<Uint8Array, Uint8Array>();

/** 1 for each byte that is among `letters`, in either case. */
export function membersOf(letters: Uint8Array): Uint8Array {
  let members = memberTables.get(letters);
  if (!members) {
    members = new Uint8Array(256);
    for (const letter of letters) members[letter] = 1;
    for (let upper = 0x41; upper <= 0x5a; upper++) members[upper] = members[upper | 0x20];
    memberTables.set(letters, members);
  }
  return members;
}

export const countLetters: EditKernels['countLetters'] = (
  bytes,
  table,
  first,
  stride,
  count,
  answers,
  from,
  step,
  letters,
) => {
  const words = wordsOf(bytes);
  const members = membersOf(letters);
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    const end = table[pair + 1];
    let at = table[pair];
    let found = 0;
    for (; at + 4 <= end; at += 4) {
      const word = words.getInt32(at, true);
      found =
        (found +
          members[word & 0xff] +
          members[(word >> 8) & 0xff] +
          members[(word >> 16) & 0xff] +
          members[word >>> 24]) |
        0;
    }
    for (; at < end; at++) found += members[bytes[at]];
    answers[from + index * step] = found;
  }
};
