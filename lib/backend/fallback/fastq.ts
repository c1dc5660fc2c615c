import { findBadQuality, findOutside, sequenceAlphabet } from '../../core/alphabets.js';
import { AT_SIGN, CARRIAGE_RETURN, LINE_FEED, PLUS, sameBytes, textEnd } from '../../core/bytes.js';
import { fitsFastq, readTag, TAG_LENGTH } from '../../core/fastxpp-tag.js';
import {
  ALL_ASCII,
  HEADER,
  QUALITY,
  ROW_LINE,
  ROW_START,
  RULE_LOWEST_QUALITY,
  RULE_STRATEGY,
  RULE_TAGS,
  RULE_VALIDATE,
  SEQUENCE,
  SEQUENCE_ROW_SIZE,
  STRATEGY_SCAN,
  TAGS_IGNORED,
  TAGS_REQUIRED,
} from '../sequence-kernels.js';
import { findLineEnd, TOP_BITS, wordsOf } from './words.js';

function isValid(
  bytes: Uint8Array,
  sequence: number,
  quality: number,
  length: number,
  lowest: number,
): boolean {
  return (
    findOutside(bytes, sequence, sequence + length, sequenceAlphabet(true)) === sequence + length &&
    findBadQuality(bytes, quality, quality + length, lowest) === quality + length
  );
}

/** Whether `length` bytes at `sequence` and at `quality` are sure to hold no white space or control byte. */
function areUnbroken(words: DataView, sequence: number, quality: number, length: number): boolean {
  let tops = 0;
  if (length < 16) {
    for (let at = 0; at < length; at++)
      tops |= (words.getUint8(sequence + at) - 0x21) | (words.getUint8(quality + at) - 0x21);
    return (tops & TOP_BITS) === 0;
  }
  // The last step overlaps the one before it.
  for (let done = 0, last = length - 16; ; done = (done + 16) | 0) {
    const step = Math.min(done, last);
    const one = (sequence + step) & 0x7fffffff;
    const other = (quality + step) & 0x7fffffff;
    tops |=
      (words.getInt32(one, true) - 0x21212121) |
      (words.getInt32((one + 4) | 0, true) - 0x21212121) |
      (words.getInt32((one + 8) | 0, true) - 0x21212121) |
      (words.getInt32((one + 12) | 0, true) - 0x21212121) |
      (words.getInt32(other, true) - 0x21212121) |
      (words.getInt32((other + 4) | 0, true) - 0x21212121) |
      (words.getInt32((other + 8) | 0, true) - 0x21212121) |
      (words.getInt32((other + 12) | 0, true) - 0x21212121);
    if (step === last) return (tops & TOP_BITS) === 0;
  }
}

export function scanFastq(
  bytes: Uint8Array,
  from: number,
  end: number,
  rules: Uint8Array,
  rows: Int32Array,
): number {
  const validate = rules[RULE_VALIDATE] === 1;
  const tags = rules[RULE_TAGS];
  let start = from;
  let length = 0;
  const words = wordsOf(bytes);
  for (let count = 0, row = 0; ; count++, row += SEQUENCE_ROW_SIZE) {
    rows[row + ROW_START] = start;
    rows[row + ROW_LINE] = 4 * count;
    rows[row + ALL_ASCII] = 0;
    if (row + 2 * SEQUENCE_ROW_SIZE > rows.length || start === end || bytes[start] !== AT_SIGN) return count;

    const sequence = findLineEnd(words, start, end) + 1;
    if (sequence >= end || bytes[sequence] === AT_SIGN || bytes[sequence] === PLUS) return count;
    // A read is nearly always as long as the one before it, and its qualities always are.
    let separator = sequence + length + 1;
    if (separator >= end || bytes[separator - 1] !== LINE_FEED || bytes[separator] !== PLUS) {
      separator = findLineEnd(words, sequence, end) + 1;
      if (separator >= end || bytes[separator] !== PLUS) return count;
      length = textEnd(bytes, sequence, separator - 1) - sequence;
    }
    const quality =
      bytes[separator + 1] === LINE_FEED ? separator + 2 : findLineEnd(words, separator, end) + 1;
    let lineFeed = quality + length;
    if (lineFeed < end && bytes[lineFeed] === CARRIAGE_RETURN) lineFeed++;
    if (lineFeed >= end || bytes[lineFeed] !== LINE_FEED) return count;
    if (!areUnbroken(words, sequence, quality, length)) return count;
    if (length > 0 && (bytes[sequence + length - 1] | bytes[quality + length - 1]) >= 0x80) return count;

    let header = start + 1;
    const headerEnd = textEnd(bytes, start, sequence - 1);
    const titleLength = textEnd(bytes, separator, quality - 1) - separator - 1;
    if (titleLength > 0) {
      if (titleLength !== headerEnd - header) return count;
      if (!sameBytes(bytes, header, bytes, separator + 1, titleLength)) return count;
    }
    const tag = tags === TAGS_IGNORED ? undefined : readTag(bytes, header, headerEnd);
    if (tag !== undefined) {
      if (rules[RULE_STRATEGY] !== STRATEGY_SCAN && !fitsFastq(tag, length)) return count;
      header += TAG_LENGTH;
    } else if (tags === TAGS_REQUIRED) {
      return count;
    }
    if (validate && !isValid(bytes, sequence, quality, length, rules[RULE_LOWEST_QUALITY])) return count;

    rows[row + HEADER] = header;
    rows[row + HEADER + 1] = headerEnd;
    rows[row + SEQUENCE] = sequence;
    rows[row + SEQUENCE + 1] = sequence + length;
    rows[row + QUALITY] = quality;
    rows[row + QUALITY + 1] = quality + length;
    start = lineFeed + 1;
  }
}
