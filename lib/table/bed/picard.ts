import { AT_SIGN, TAB } from '../../core/bytes.js';
import { asciiText } from '../../core/text.js';
import type { Lines } from '../../reader/line-walker.js';
import { splitAt } from '../split.js';

const INTERVAL_LIST =
  'a Picard interval list, which counts from 1; convert it with `picard IntervalListToBed`';
const SAM_FIELDS = 11;

export function isSamHeader({ bytes, start, end }: Lines): boolean {
  return /^@(?:HD\tVN|SQ\tSN):/.test(asciiText(bytes, start, Math.min(end, start + 8)));
}

/** What a file with SAM's header is, told by its first row among the `lines` before `end`. */
export function nameByRows(lines: Lines, end: number): string {
  while (lines.after < end && lines.next()) {
    if (lines.first === AT_SIGN || lines.start === lines.end) continue;
    return splitAt(TAB, lines, SAM_FIELDS).length < 2 * SAM_FIELDS ? INTERVAL_LIST : 'a SAM file';
  }
  return `a SAM file or ${INTERVAL_LIST}`;
}
