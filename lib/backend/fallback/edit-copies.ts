import { BACKTICK, CARRIAGE_RETURN, LINE_FEED, PLUS } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import { AS_READS, type EditKernels, MARK_SIZE } from '../edit-kernels.js';
import { HEADER, PADDING, QUALITY, SEQUENCE } from '../sequence-kernels.js';
import { NOT_PLAIN, PLAIN_LETTERS } from './edit-letters.js';
import { isWithin, mayHold, wordsOf } from './edit-words.js';

/** Below this, a loop is faster than making a view to copy from. */
const LONG_LINE = 256;
const STEP = 32;

function holds(bytes: Uint8Array, start: number, end: number, byte: number): boolean {
  return bytes.subarray(start, end).includes(byte);
}

/** The lowest of the letters. What lies from there to '~' can break no record. */
const LETTER_A = 0x41;

/** Whether it has only letters, and symbols that may also start a line. */
function isPlainSequence(bytes: Uint8Array, words: DataView, start: number, end: number): boolean {
  if (isWithin(words, start, end, LETTER_A)) return true;
  for (let at = start; at < end; at++) if (PLAIN_LETTERS[bytes[at]] === 0) return false;
  return true;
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
    if (bytes[header] === BACKTICK || !isPlainSequence(body, words, start, end)) return index;
    if (withQuality && !isWithin(words, table[row + QUALITY], table[row + QUALITY + 1], 0x21)) return index;
  }
  return count;
};

/** Copies lines between two buffers. */
class LineCopier {
  private readonly input: DataView;
  private readonly output: DataView;

  constructor(
    private readonly source: Uint8Array,
    private readonly target: Uint8Array,
  ) {
    this.input = wordsOf(source);
    this.output = wordsOf(target);
  }

  /** Copies `source[start, end)` and an LF. Returns where they end in the target. */
  copy(start: number, end: number, to: number): number {
    const { source, target } = this;
    const length = end - start;
    if (length >= LONG_LINE || (length >= STEP && !this.copyInSteps(start, end, to))) {
      target.set(source.subarray(start, end), to);
    } else if (length < STEP) {
      for (let at = 0; at < length; at++) target[to + at] = source[start + at];
    }
    target[to + length] = LINE_FEED;
    return to + length + 1;
  }

  /** Moves floats, of which the last step overlaps. False after a NaN, whose bits need not survive. */
  private copyInSteps(start: number, end: number, to: number): boolean {
    const { input, output } = this;
    const last = end - STEP;
    const shift = to - start;
    let sum = 0;
    for (let next = start; next < end; next += STEP) {
      const at = Math.min(next, last);
      const place = (at + shift) | 0;
      const one = input.getFloat64(at, true);
      const two = input.getFloat64((at + 8) | 0, true);
      const three = input.getFloat64((at + 16) | 0, true);
      const four = input.getFloat64((at + 24) | 0, true);
      output.setFloat64(place, one, true);
      output.setFloat64((place + 8) | 0, two, true);
      output.setFloat64((place + 16) | 0, three, true);
      output.setFloat64((place + 24) | 0, four, true);
      sum += one + two + (three + four);
    }
    return !Number.isNaN(sum);
  }
}

/** Whether a read lies in the input as it would be written: with LFs and a bare '+'. */
export function isVerbatim(bytes: Uint8Array, table: Int32Array, row: number): boolean {
  return (
    table[row + SEQUENCE] === table[row + HEADER + 1] + 1 &&
    table[row + QUALITY] === table[row + SEQUENCE + 1] + 3 &&
    bytes[table[row + QUALITY + 1]] === LINE_FEED
  );
}

export const copyRows: EditKernels['copyRows'] = (bytes, table, body, marks, size, target, width) => {
  const headers = new LineCopier(bytes, target);
  const lines = new LineCopier(body, target);
  for (let mark = 0; mark < size; mark += MARK_SIZE) {
    const row = marks[mark];
    const header = marks[mark + 1];
    let to = marks[mark + 2];
    if (width === AS_READS && body === bytes && isVerbatim(bytes, table, row)) {
      // Reads that follow each other in both buffers, with only their marker between them, become one copy.
      let end = table[row + QUALITY + 1];
      for (let next = mark + MARK_SIZE; next < size; mark = next, next += MARK_SIZE) {
        const follows = marks[next + 1] === end + 2 && marks[next + 2] === to + end + 2 - header;
        if (!follows || !isVerbatim(bytes, table, marks[next])) break;
        end = table[marks[next] + QUALITY + 1];
      }
      headers.copy(header, end, to);
      continue;
    }
    const start = table[row + SEQUENCE];
    const end = table[row + SEQUENCE + 1];
    to = headers.copy(header, table[row + HEADER + 1], to);
    if (width === AS_READS) {
      to = lines.copy(start, end, to);
      target[to] = PLUS;
      target[to + 1] = LINE_FEED;
      lines.copy(table[row + QUALITY], table[row + QUALITY + 1], to + 2);
    } else {
      for (let at = start; at < end; at += width) to = lines.copy(at, Math.min(at + width, end), to);
    }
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
  if (isRead && qualityOrWidth.length !== sequence.length) return -1;
  if (id === '' || description[0] === ' ' || (!isRead && NOT_PLAIN.test(sequence))) return -1;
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
  return isPlainSequence(target, words, start, stop) && isWithin(words, stop + 3, end - 1, 0x21) ? end : -1;
};
