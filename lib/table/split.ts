// Splits one line by hand. Each function gives a start and an end a field, and stops after `most` fields.

import { isBlank, QUOTE } from '../core/bytes.js';
import type { Lines } from '../reader/line-walker.js';

/** A line's text. */
export type LineText = Pick<Lines, 'bytes' | 'start' | 'end'>;

/** Every delimiter ends a field. */
export function splitAt(delimiter: number, { bytes, start, end }: LineText, most: number): number[] {
  const bounds = [start];
  for (let at = start; at < end && bounds.length < 2 * most - 1; at++) {
    if (bytes[at] === delimiter) bounds.push(at, at + 1);
  }
  bounds.push(end);
  return bounds;
}

/** Where the quoted text that opens at `start` closes, before a blank or the line's end. Else `start`. */
function closingQuote(bytes: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  while (at < end && bytes[at] !== QUOTE) at++;
  return at < end && (at + 1 === end || isBlank(bytes[at + 1])) ? at : start;
}

/** Runs of spaces and tabs lie between fields, except inside quotes around a whole one. */
export function splitAtBlanks({ bytes, start, end }: LineText, most: number): number[] {
  const bounds: number[] = [];
  for (let at = start; at < end && bounds.length < 2 * most; at++) {
    if (isBlank(bytes[at])) continue;
    bounds.push(at);
    if (bytes[at] === QUOTE) at = closingQuote(bytes, at, end);
    while (at < end && !isBlank(bytes[at])) at++;
    bounds.push(at);
  }
  return bounds;
}

/** How many fields there are up to the last that holds more than blanks. */
export function countFilled(line: Lines, bounds: number[]): number {
  const end = line.trimmedEnd;
  let count = bounds.length / 2;
  while (count > 0 && bounds[2 * count - 2] >= end) count--;
  return count;
}

/** Whether the line has `byte` in it. */
export function lineHolds({ bytes, start, end }: LineText, byte: number): boolean {
  return bytes.subarray(start, end).includes(byte);
}
