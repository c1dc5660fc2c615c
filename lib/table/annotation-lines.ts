// The lines of BED, GFF3 and GTF that are no features.
import { isBlank, NUMBER_SIGN, QUOTE, TAB } from '../core/bytes.js';
import { asciiText } from '../core/text.js';
import { type LineText, splitAt, splitAtBlanks } from './split.js';
import type { LineAction } from './table-engine.js';
import { afterMark } from './tidy.js';

const LETTER_B = 0x62;
const LETTER_R = 0x72;
const LETTER_T = 0x74;
/** A sequence may be called `track`, and then a coordinate follows. */
const BROWSER_LINE = /^(?:track|browser)(?:$|[ \t](?![ \t]*\d))/;
const COORDINATE = /^ *"? *[+-]?\d[\d.e+]* *"? *$/i;
/** A header is told by this many of its fields, and by this much of each. */
const MOST_NAMES = 4096;
const LONGEST_NAME = 64;

/** Whether the scanned line that starts at `start` is surely a row, with text in its first field and nothing before it. */
export function startsPlainly(bytes: Uint8Array, start: number): boolean {
  return bytes[start] > NUMBER_SIGN && bytes[start + 1] !== LETTER_R;
}

/** Where a line's first word starts: after a joined file's byte-order mark, blanks, and a spreadsheet's quote. */
export function firstWord(bytes: Uint8Array, start: number, end: number): number {
  let at = afterMark(bytes, start);
  while (at < end && isBlank(bytes[at])) at++;
  return at + 1 < end && bytes[at] === QUOTE ? at + 1 : at;
}

/** Comments, and a genome browser's `track` and `browser` lines, are metadata. Blank lines are skipped. */
export function classifyAnnotation(bytes: Uint8Array, start: number, end: number): LineAction {
  const at = firstWord(bytes, start, end);
  if (at >= end) return 'skip';
  const first = bytes[at];
  if (first === NUMBER_SIGN) return 'metadata';
  if ((first !== LETTER_T && first !== LETTER_B) || bytes[at + 1] !== LETTER_R) return 'yield';
  return BROWSER_LINE.test(asciiText(bytes, at, Math.min(end, at + 32))) ? 'metadata' : 'yield';
}

export function isTrackLine(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    classifyAnnotation(bytes, start, end) === 'metadata' && bytes[firstWord(bytes, start, end)] === LETTER_T
  );
}

function beginningOf(bytes: Uint8Array, bounds: number[], column: number): string {
  const start = bounds[2 * column];
  return asciiText(bytes, start, Math.min(bounds[2 * column + 1], start + LONGEST_NAME));
}

/** Whether `column` and the next look like coordinates. They need not be valid ones. */
export function hasInterval(bytes: Uint8Array, bounds: number[], column: number): boolean {
  return (
    bounds.length >= 2 * (column + 2) &&
    COORDINATE.test(beginningOf(bytes, bounds, column)) &&
    COORDINATE.test(beginningOf(bytes, bounds, column + 1))
  );
}

/**
 * How many names the line has if it is a header row, or else 0. The names of the coordinates, from `column` on,
 * tell one anywhere. Above the first row, so do tabs between words without a number among them.
 */
export function countHeaderNames(line: LineText, column: number, isAboveRows: boolean): number {
  const tabbed = splitAt(TAB, line, MOST_NAMES);
  const hasTabs = tabbed.length >= 2 * (column + 2);
  const bounds = hasTabs ? tabbed : splitAtBlanks(line, MOST_NAMES);
  if (bounds.length < 2 * (column + 2) || hasInterval(line.bytes, bounds, column)) return 0;
  bounds[0] = afterMark(line.bytes, bounds[0]);
  const names = Array.from({ length: bounds.length / 2 }, (_, index) =>
    beginningOf(line.bytes, bounds, index).replaceAll('"', '').trim(),
  );
  const [start, end] = names.slice(column);
  if (/start|begin|from/i.test(start) && /end|stop|to/i.test(end)) return names.length;
  // With such names elsewhere the columns are in another order, and numbers could be taken for the wrong ones.
  const isShifted = /^(?:chr|seqname|contig)/i.test(start) || names.some((name) => /^start$/i.test(name));
  const isWord = (name: string) => /^[a-z]/i.test(name) && !/^(?:na|nan|null)$/i.test(name);
  const areWords = [names[0], start, end].every(isWord) && !names.some((name) => COORDINATE.test(name));
  return isAboveRows && hasTabs && areWords && !isShifted ? names.length : 0;
}
