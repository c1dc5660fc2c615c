import { wholeNumber } from '../core/checks.js';
import { checkLengths, type SyntheticOptions } from './synthetic-options.js';

export const HEADER_PREFIX = '@read_';
/** The header size that the first estimate of a count assumes. */
const TYPICAL_HEADER_SIZE = 15;

/** The digits of the last index, which every index is padded to. */
export function indexWidth(numReads: number): number {
  return String(numReads - 1).length;
}

/** A header line, with its LF. */
function headerSize(numReads: number): number {
  return HEADER_PREFIX.length + indexWidth(numReads) + 1;
}

/** What follows the header line: the bases, the qualities, a '+' and three LFs. */
function bodySize(length: number): number {
  return 2 * length + 4;
}

/** The size of the output if its reads have the mean length. */
export function expectedSize({ numReads, minLength, maxLength }: SyntheticOptions): number {
  return numReads * (headerSize(numReads) + bodySize((minLength + maxLength) / 2));
}

/** How many synthetic reads with lengths from `minLength` to `maxLength` come to about `targetSizeBytes`. */
export function computeNumReadsForSize(
  targetSizeBytes: number,
  minLength: number,
  maxLength: number,
): number {
  wholeNumber('targetSizeBytes', targetSizeBytes, Number.MIN_SAFE_INTEGER);
  checkLengths(minLength, maxLength);
  const body = bodySize(Math.floor((minLength + maxLength) / 2));
  const estimate = Math.floor(targetSizeBytes / (TYPICAL_HEADER_SIZE + body));
  return estimate <= 0 ? 0 : Math.floor(targetSizeBytes / (headerSize(estimate) + body));
}
