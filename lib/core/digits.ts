import { ZERO } from './bytes.js';

export const LARGEST_EXACT = 2 ** 53;

/** The number that 1 to 16 digits spell, up to 2^53, or NaN. */
export function readDigits(bytes: Uint8Array, start: number, end: number): number {
  if (end <= start || end - start > 16) return Number.NaN;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  // 2^53 + 1 is rounded to 2^53.
  const isExact = value < LARGEST_EXACT || (value === LARGEST_EXACT && bytes[end - 1] === ZERO + 2);
  return isExact ? value : Number.NaN;
}
