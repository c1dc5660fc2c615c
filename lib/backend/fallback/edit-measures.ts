import { asciiText } from '../../core/text.js';
import { type EditKernels, EXACT_BASES } from '../edit-kernels.js';
import { isWithin, mayHold, wordsOf } from './edit-words.js';

/** SAM's tags of base modifications, also as they were spelled before they were standard. */
export const MODIFICATION_TAG = /[ \t]M(?:[Mm]:Z|[Ll]:B):/;

export const countScored: EditKernels['countScored'] = (bytes, table, first, stride, count, lowest) => {
  const words = wordsOf(bytes);
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    if (!isWithin(words, table[pair], table[pair + 1], lowest)) return index;
  }
  return count;
};

export const countUntagged: EditKernels['countUntagged'] = (bytes, table, first, stride, count) => {
  const words = wordsOf(bytes);
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    const end = table[pair + 1];
    for (let at = table[pair] + 1; at + 4 < end; at += 4) {
      if (!mayHold(words, at, at + 4, 0x4d)) continue;
      for (let tag = at; tag < at + 4; tag++) {
        const isLikely = bytes[tag] === 0x4d && bytes[tag + 2] === 0x3a && bytes[tag + 4] === 0x3a;
        if (isLikely && MODIFICATION_TAG.test(asciiText(bytes, tag - 1, Math.min(tag + 5, end))))
          return index;
      }
    }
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
        const one = (word << 1) & 0x1fe;
        const two = (word >> 7) & 0x1fe;
        const three = (word >> 15) & 0x1fe;
        const four = (word >> 23) & 0x1fe;
        high += probabilities[one] + probabilities[two] + (probabilities[three] + probabilities[four]);
        low +=
          probabilities[one + 1] +
          probabilities[two + 1] +
          (probabilities[three + 1] + probabilities[four + 1]);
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
