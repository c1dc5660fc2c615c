import { findBadQuality, findOutside, sequenceAlphabet } from '../../core/alphabets.js';
import { AT_SIGN, LINE_FEED, PLUS, SPACE, sameBytes, textEnd } from '../../core/bytes.js';
import { fitsFastq, readTag, TAG_LENGTH } from '../../core/fastxpp-tag.js';
import {
  ALL_ASCII,
  ANY_TITLE,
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
import { LineSearch } from './words.js';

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

/**
 * If a sequence and its qualities both have `length` bytes, with a bare '+' between them, gives the LF of the line
 * after them; else -1. Starting a search costs more than running it, so three LFs are hidden to let one do it all.
 */
function proveLength(
  bytes: Uint8Array,
  search: LineSearch,
  sequence: number,
  length: number,
  end: number,
): number {
  const first = sequence + length;
  const last = first + 3 + length;
  if (last >= end || bytes[first] !== LINE_FEED || bytes[first + 1] !== PLUS) return -1;
  if (bytes[first + 2] !== LINE_FEED || bytes[last] !== LINE_FEED) return -1;
  bytes[first] = bytes[first + 2] = bytes[last] = PLUS;
  const next = search.find(sequence, end);
  bytes[first] = bytes[first + 2] = bytes[last] = LINE_FEED;
  return next > last ? next : -1;
}

/** Whether the careful path might drop a line's last byte, as white space or the end of a no-break space. */
function mayBeSpace(byte: number): boolean {
  return byte <= SPACE || byte >= 0x80;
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
  const search = new LineSearch(bytes);
  let start = from;
  let length = 0;
  let headerFeed = -1;
  for (let count = 0, row = 0; ; count++, row += SEQUENCE_ROW_SIZE) {
    rows[row + ROW_START] = start;
    rows[row + ROW_LINE] = 4 * count;
    rows[row + ALL_ASCII] = 0;
    if (row + 2 * SEQUENCE_ROW_SIZE > rows.length || start === end || bytes[start] !== AT_SIGN) return count;

    const sequence = (headerFeed < 0 ? search.find(start, end) : headerFeed) + 1;
    if (sequence >= end || bytes[sequence] === AT_SIGN || bytes[sequence] === PLUS) return count;
    // A read is nearly always as long as the one before it.
    headerFeed = proveLength(bytes, search, sequence, length, end);
    let separator = sequence + length + 1;
    let quality = separator + 2;
    let lineFeed = quality + length;
    if (headerFeed < 0) {
      separator = search.find(sequence, end) + 1;
      if (separator + 1 >= end || bytes[separator] !== PLUS) return count;
      quality = bytes[separator + 1] === LINE_FEED ? separator + 2 : search.find(separator, end) + 1;
      if (quality >= end) return count;
      lineFeed = search.find(quality, end);
    }
    length = textEnd(bytes, sequence, separator - 1) - sequence;
    if (lineFeed === end || textEnd(bytes, quality, lineFeed) - quality !== length) return count;
    if (length > 0 && (mayBeSpace(bytes[sequence + length - 1]) || mayBeSpace(bytes[quality + length - 1])))
      return count;

    let header = start + 1;
    const headerEnd = textEnd(bytes, start, sequence - 1);
    const titleLength = textEnd(bytes, separator, quality - 1) - separator - 1;
    if (titleLength > 0 && rules[RULE_VALIDATE] !== ANY_TITLE) {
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
