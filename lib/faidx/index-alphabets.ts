// What the indexer and the fetcher must agree on.
import { CARRIAGE_RETURN, GREATER_THAN, SPACE, TAB, TILDE } from '../core/bytes.js';

/** Which bytes are quality values. */
export const QUALITIES = Uint8Array.from({ length: 256 }, (_, byte) => Number(byte > SPACE && byte <= TILDE));
/** Which bytes are bases. */
export const BASES = QUALITIES.with(GREATER_THAN, 0);

export function isWhiteSpace(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= CARRIAGE_RETURN);
}

/** The first word after the marker of the header line `bytes[start, end)`. Borrowed. */
export function nameIn(bytes: Uint8Array, start: number, end: number): Uint8Array {
  let from = start + 1;
  while (from < end && isWhiteSpace(bytes[from])) from++;
  let to = from;
  while (to < end && !isWhiteSpace(bytes[to])) to++;
  return bytes.subarray(from, to);
}
