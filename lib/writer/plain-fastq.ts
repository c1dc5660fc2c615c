import { currentBackend } from '../backend/loader.js';
import {
  HEADER,
  PADDING,
  QUALITY,
  ROW_START,
  SEQUENCE,
  SEQUENCE_ROW_SIZE,
  STRATEGY_SCAN,
  TAGS_IGNORED,
} from '../backend/sequence-kernels.js';
import { allocate, BACKTICK, isBlank, LINE_FEED } from '../core/bytes.js';

/** Small enough to stay in the processor's cache between the copy, the scan and the check. */
const WINDOW_SIZE = 128 * 1024;
const MOST_ROWS = 1024;
const RULES = Uint8Array.of(0, 0x21, TAGS_IGNORED, STRATEGY_SCAN);

let scratch: { window: Uint8Array; table: Int32Array } | undefined;

/** Whether the rows have four lines each, ended by LFs, with a bare '+' and no tag or space before the id. */
function areVerbatim(window: Uint8Array, table: Int32Array, count: number): boolean {
  for (let row = 0; row < count * SEQUENCE_ROW_SIZE; row += SEQUENCE_ROW_SIZE) {
    const header = table[row + ROW_START] + 1;
    const isVerbatim =
      table[row + HEADER] === header &&
      !isBlank(window[header]) &&
      window[header] !== BACKTICK &&
      table[row + SEQUENCE] === table[row + HEADER + 1] + 1 &&
      table[row + QUALITY] === table[row + SEQUENCE + 1] + 3 &&
      table[row + SEQUENCE_ROW_SIZE + ROW_START] === table[row + QUALITY + 1] + 1;
    if (!isVerbatim) return false;
  }
  return true;
}

/**
 * How many records `text` holds, if it is byte for byte what a FASTQ writer would make of them, as a worker's output
 * is. It can then be passed on as it stands. Undefined in any doubt, which is left to a parser.
 */
export function countPlainFastq(text: Uint8Array): number | undefined {
  const { kernels } = currentBackend();
  scratch ??= {
    window: allocate(WINDOW_SIZE + PADDING),
    table: new Int32Array((MOST_ROWS + 1) * SEQUENCE_ROW_SIZE),
  };
  const { window, table } = scratch;
  let total = 0;
  for (let at = 0; at < text.length; ) {
    const end = Math.min(WINDOW_SIZE, text.length - at);
    window.set(text.subarray(at, at + end));
    // Scanners rely on an LF after the end.
    window[end] = LINE_FEED;
    let start = 0;
    for (let count = MOST_ROWS; count === MOST_ROWS; ) {
      count = kernels.scanFastq(window, start, end, RULES, table);
      if (!areVerbatim(window, table, count)) return undefined;
      if (kernels.countCopyable(window, table, HEADER, SEQUENCE_ROW_SIZE, count, window, true) < count)
        return undefined;
      start = table[count * SEQUENCE_ROW_SIZE + ROW_START];
      total += count;
    }
    if (start === 0) return undefined;
    at += start;
  }
  return total;
}
