import { findOutside, sequenceAlphabet } from '../../core/alphabets.js';
import { CARRIAGE_RETURN, LINE_FEED, NUMBER_SIGN, QUESTION_MARK } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import { type EditKernels, PIECE_ENTRIES } from '../edit-kernels.js';
import { HEADER, PADDING, QUALITY, SEQUENCE } from '../sequence-kernels.js';
import { COMPLEMENTS } from './edit-letters.js';
import { isWithin, mayHold, wordsOf } from './edit-words.js';

/** Below this, a loop is faster than making a view to copy from. */
const SHORT_PIECE = 192;

function holds(bytes: Uint8Array, start: number, end: number, byte: number): boolean {
  return bytes.subarray(start, end).includes(byte);
}

function isSequenceWithSymbols(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    findOutside(bytes, start, end, sequenceAlphabet(false)) === end && !holds(bytes, start, end, NUMBER_SIGN)
  );
}

export const countCopyable: EditKernels['countCopyable'] = (
  bytes,
  table,
  first,
  stride,
  count,
  body,
  withQuality,
) => {
  const headers = wordsOf(bytes);
  const words = wordsOf(body);
  for (let index = 0, row = first - HEADER; index < count; index++, row += stride) {
    const header = table[row + HEADER];
    const headerEnd = table[row + HEADER + 1];
    const start = table[row + SEQUENCE];
    const end = table[row + SEQUENCE + 1];
    if (
      mayHold(headers, header, headerEnd, CARRIAGE_RETURN) &&
      holds(bytes, header, headerEnd, CARRIAGE_RETURN)
    )
      return index;
    if (!isWithin(words, start, end, QUESTION_MARK) && !isSequenceWithSymbols(body, start, end)) return index;
    if (withQuality && !isWithin(words, table[row + QUALITY], table[row + QUALITY + 1], 0x21)) return index;
  }
  return count;
};

export const copyPieces: EditKernels['copyPieces'] = (source, pieces, size, target) => {
  const input = wordsOf(source);
  const output = wordsOf(target);
  const { buffer, byteOffset } = source;
  for (let piece = 0; piece < size; piece += PIECE_ENTRIES) {
    const from = pieces[piece];
    const length = pieces[piece + 1];
    const to = pieces[piece + 2];
    if (length >= SHORT_PIECE) target.set(new Uint8Array(buffer, byteOffset + from, length), to);
    else {
      let at = 0;
      for (; at + 8 <= length; at += 8) {
        const word = input.getFloat64((from + at) | 0, true);
        // Bytes that are not ASCII can make a NaN, whose bits need not survive.
        if (Number.isNaN(word)) break;
        output.setFloat64((to + at) | 0, word, true);
      }
      for (; at < length; at++) target[to + at] = source[from + at];
    }
    target[to + length] = LINE_FEED;
  }
};

function inLines(sequence: string, width: number): string {
  let text = '';
  for (let at = 0; at < sequence.length; at += width) text += `${sequence.slice(at, at + width)}\n`;
  return text;
}

/** It costs nothing for a string of one byte a character, which can't match. */
const WIDE = /[^\0-\xff]/;

export const putStrings: EditKernels['putStrings'] = (
  target,
  at,
  id,
  description,
  sequence,
  qualityOrWidth,
) => {
  const header = description === '' ? id : `${id} ${description}`;
  const isRead = typeof qualityOrWidth === 'string';
  if (isRead && (qualityOrWidth.length !== sequence.length || sequence[0] === '@' || sequence[0] === '+'))
    return -1;
  if (id === '' || description[0] === ' ' || (!isRead && /[^!"$-:<=?-~]/.test(sequence))) return -1;
  const text = isRead
    ? `${header}\n${sequence}\n+\n${qualityOrWidth}\n`
    : `${header}\n${inLines(sequence, qualityOrWidth || sequence.length)}`;
  const end = at + text.length;
  if (end > target.length - PADDING || WIDE.test(text)) return -1;
  host.writeLatin1(text, target, at);
  const words = wordsOf(target);
  const start = at + header.length + 1;
  if (!isWithin(words, at, at + id.length, 0x21) || !isWithin(words, at + id.length, start - 1, 0x20))
    return -1;
  if (!isRead) return end;
  const stop = start + sequence.length;
  const isSequence =
    isWithin(words, start, stop, QUESTION_MARK) || isSequenceWithSymbols(target, start, stop);
  return isSequence && isWithin(words, stop + 3, end - 1, 0x21) ? end : -1;
};

function complementWord(word: number): number {
  return (
    COMPLEMENTS[word & 0xff] |
    (COMPLEMENTS[(word >> 8) & 0xff] << 8) |
    (COMPLEMENTS[(word >> 16) & 0xff] << 16) |
    (COMPLEMENTS[word >>> 24] << 24)
  );
}

/** It works from both ends and loads before it stores, so the target may be the source. */
export const reverse: EditKernels['reverse'] = (bytes, table, first, stride, count, target, complements) => {
  const input = wordsOf(bytes);
  const output = wordsOf(target);
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    let front = table[pair];
    let back = table[pair + 1];
    for (; back - front >= 8; front += 4) {
      back -= 4;
      const early = input.getInt32(front, false);
      const late = input.getInt32(back, false);
      output.setInt32(front, complements ? complementWord(late) : late, true);
      output.setInt32(back, complements ? complementWord(early) : early, true);
    }
    for (; front < back--; front++) {
      const early = bytes[front];
      const late = bytes[back];
      target[front] = complements ? COMPLEMENTS[late] : late;
      target[back] = complements ? COMPLEMENTS[early] : early;
    }
  }
};
