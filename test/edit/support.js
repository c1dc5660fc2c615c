import { FastqParser } from '../../lib/index.js';

export const fastq = (header, sequence, quality = 'I'.repeat(sequence.length)) =>
  `@${header}\n${sequence}\n+\n${quality}\n`;

export const viewOf = (text, options) => new FastqParser(Buffer.from(text), options).nextView();

/** The error that `action` throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
