// Splits one line by hand. Each function gives a start and an end a field, and stops after `most` fields.

import { isBlank } from '../core/bytes.js';
import type { Lines } from '../reader/line-walker.js';

/** Every delimiter ends a field. */
export function splitAt(delimiter: number, { bytes, start, end }: Lines, most: number): number[] {
  const bounds = [start];
  for (let at = start; at < end && bounds.length < 2 * most - 1; at++) {
    if (bytes[at] === delimiter) bounds.push(at, at + 1);
  }
  bounds.push(end);
  return bounds;
}

/** Runs of spaces and tabs lie between fields. */
export function splitAtBlanks({ bytes, start, end }: Lines, most: number): number[] {
  const bounds: number[] = [];
  for (let at = start; at < end && bounds.length < 2 * most; at++) {
    if (isBlank(bytes[at])) continue;
    bounds.push(at);
    while (at < end && !isBlank(bytes[at])) at++;
    bounds.push(at);
  }
  return bounds;
}

/** Whether the line has `byte` in it. */
export function lineHolds({ bytes, start, end }: Lines, byte: number): boolean {
  return bytes.subarray(start, end).includes(byte);
}
