// Fields in quotes, as spreadsheets and R write them. A quote inside is doubled, or in R follows a backslash.
import { allocate, BACKSLASH, QUOTE } from '../core/bytes.js';

const NOT_QUOTED = 0;
/** What `quotingOf` gives for a quoted field with no quote inside. */
export const PLAINLY_QUOTED = 1;

/** Whether each quote in `bytes[start, end)` follows the byte `mark`. */
function isEscapedBy(mark: number, bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] === mark && at + 1 < end && bytes[at + 1] === QUOTE) at++;
    else if (bytes[at] === QUOTE) return false;
  }
  return true;
}

/** 0 unless all of `bytes[start, end)` is one quoted text. Then `PLAINLY_QUOTED`, or the byte that escapes. */
export function quotingOf(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] !== QUOTE || end - start < 2 || bytes[end - 1] !== QUOTE) return NOT_QUOTED;
  let at = start + 1;
  while (bytes[at] !== QUOTE) at++;
  if (at === end - 1) return PLAINLY_QUOTED;
  if (isEscapedBy(QUOTE, bytes, at, end - 1)) return QUOTE;
  return isEscapedBy(BACKSLASH, bytes, start + 1, end - 1) ? BACKSLASH : NOT_QUOTED;
}

/** What stood between a field's quotes, without its escapes, in new memory. */
export function unescapeQuotes(bytes: Uint8Array, start: number, end: number): Uint8Array {
  const mark = isEscapedBy(QUOTE, bytes, start, end) ? QUOTE : BACKSLASH;
  const plain = allocate(end - start);
  let length = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === mark && at + 1 < end && bytes[at + 1] === QUOTE) at++;
    plain[length++] = bytes[at];
  }
  return plain.subarray(0, length);
}

/** Whether a field opens a quote and leaves it open, as when a delimiter or a line break lies inside. */
export function isUnclosed(bytes: Uint8Array, start: number, end: number): boolean {
  if (start === end || bytes[start] !== QUOTE || quotingOf(bytes, start, end)) return false;
  let isOpen = false;
  for (let at = start; at < end; at++) if (bytes[at] === QUOTE) isOpen = !isOpen;
  return isOpen;
}

export const OPEN_QUOTE =
  "a field opens a quote and does not close it; quoting isn't supported for a delimiter or a line break";

/** Whether any of the line's fields, which `bounds` gives, leaves a quote open. */
export function hasOpenQuote({ bytes }: { bytes: Uint8Array }, bounds: number[]): boolean {
  return bounds.some((start, index) => index % 2 === 0 && isUnclosed(bytes, start, bounds[index + 1]));
}
