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

/** Whether the careful path might drop a line's last byte, as white space or the end of a no-break space. */
function mayBeSpace(byte: number): boolean {
  return byte <= SPACE || byte >= 0x80;
}

/** Finds where the lines of each record in turn lie. */
class RecordFinder {
  length = 0;
  quality = 0;
  /** Where the record's last LF is. */
  lineFeed = 0;
  /** The LF of the header after the last record, if that was found with it. */
  private nextHeaderFeed = -1;
  private readonly search: LineSearch;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly end: number,
  ) {
    this.search = new LineSearch(bytes);
  }

  headerFeed(start: number): number {
    return this.nextHeaderFeed > start ? this.nextHeaderFeed : this.search.find(start, this.end);
  }

  /**
   * Whether the record is as long as the last, with a bare '+'. Starting a search costs more than running it, so
   * three LFs are hidden to let one prove both lines, and find the end of the next header too.
   */
  fitsGuess(sequence: number): boolean {
    const { bytes, length, end } = this;
    const first = sequence + length;
    const last = first + 3 + length;
    if (last >= end || bytes[first] !== LINE_FEED || bytes[first + 1] !== PLUS) return false;
    if (bytes[first + 2] !== LINE_FEED || bytes[last] !== LINE_FEED) return false;
    bytes[first] = bytes[first + 2] = bytes[last] = PLUS;
    const next = this.search.find(sequence, end);
    bytes[first] = bytes[first + 2] = bytes[last] = LINE_FEED;
    if (next <= last) return false;
    this.nextHeaderFeed = next;
    this.quality = first + 3;
    this.lineFeed = last;
    return true;
  }

  /** Finds the lines of any record, with CRLF or a title too. False if there is doubt. */
  findLines(start: number, sequence: number, ignoresTitles: boolean): boolean {
    const { bytes, search, end } = this;
    const separator = search.find(sequence, end) + 1;
    if (separator + 1 >= end || bytes[separator] !== PLUS) return false;
    const quality = bytes[separator + 1] === LINE_FEED ? separator + 2 : search.find(separator, end) + 1;
    if (quality >= end) return false;
    this.quality = quality;
    this.lineFeed = search.find(quality, end);
    this.length = textEnd(bytes, sequence, separator - 1) - sequence;
    if (this.lineFeed === end || textEnd(bytes, quality, this.lineFeed) - quality !== this.length)
      return false;
    const titleLength = textEnd(bytes, separator, quality - 1) - separator - 1;
    if (titleLength <= 0 || ignoresTitles) return true;
    const headerLength = textEnd(bytes, start, sequence - 1) - start - 1;
    return titleLength === headerLength && sameBytes(bytes, start + 1, bytes, separator + 1, titleLength);
  }
}

export function scanFastq(
  bytes: Uint8Array,
  from: number,
  end: number,
  rules: Uint8Array,
  rows: Int32Array,
): number {
  const checks = rules[RULE_VALIDATE];
  const tags = rules[RULE_TAGS];
  const finder = new RecordFinder(bytes, end);
  const lastRow = rows.length - 2 * SEQUENCE_ROW_SIZE;
  let start = from;
  let count = 0;
  let row = 0;
  for (; row <= lastRow && start < end && bytes[start] === AT_SIGN; count++, row += SEQUENCE_ROW_SIZE) {
    const sequence = finder.headerFeed(start) + 1;
    if (sequence >= end || bytes[sequence] === AT_SIGN || bytes[sequence] === PLUS) break;
    // A read is nearly always as long as the one before it.
    if (!finder.fitsGuess(sequence) && !finder.findLines(start, sequence, checks === ANY_TITLE)) break;
    const { length, quality } = finder;
    if (length > 0 && (mayBeSpace(bytes[sequence + length - 1]) || mayBeSpace(bytes[quality + length - 1])))
      break;

    let header = start + 1;
    const headerEnd = textEnd(bytes, start, sequence - 1);
    const tag = tags === TAGS_IGNORED ? undefined : readTag(bytes, header, headerEnd);
    if (tag !== undefined) {
      if (rules[RULE_STRATEGY] !== STRATEGY_SCAN && !fitsFastq(tag, length)) break;
      header += TAG_LENGTH;
    } else if (tags === TAGS_REQUIRED) {
      break;
    }
    if (checks === 1 && !isValid(bytes, sequence, quality, length, rules[RULE_LOWEST_QUALITY])) break;

    rows[row + ROW_START] = start;
    rows[row + ROW_LINE] = 4 * count;
    rows[row + HEADER] = header;
    rows[row + HEADER + 1] = headerEnd;
    rows[row + SEQUENCE] = sequence;
    rows[row + SEQUENCE + 1] = sequence + length;
    rows[row + QUALITY] = quality;
    rows[row + QUALITY + 1] = quality + length;
    start = finder.lineFeed + 1;
  }
  rows[row + ROW_START] = start;
  rows[row + ROW_LINE] = 4 * count;
  rows[row + ALL_ASCII] = 0;
  return count;
}
