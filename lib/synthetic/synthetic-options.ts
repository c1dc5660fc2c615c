import { wholeNumber } from '../core/checks.js';
import { type QualityEncoding, qualityScheme } from '../sequence/quality.js';

/** What synthetic reads are like. */
export interface SyntheticOptions {
  numReads: number;
  /** Lengths are spread evenly from `minLength` to `maxLength`, both included. */
  minLength: number;
  maxLength: number;
  /** The lowest score, from 0 to 93. Default: 2. Scores that the encoding lacks become its nearest. */
  minPhred?: number;
  /** The highest score, from 0 to 93. Default: 40. */
  maxPhred?: number;
  /** Default: `sanger`. */
  qualityEncoding?: QualityEncoding;
  /** The share of G and C, from 0 to 1. Default: 0.5. */
  gcBias?: number;
  /** A whole number. The same seed and options give the same bytes. Default: 0. */
  seed?: number;
}

export const HIGHEST_PHRED = 93;

export function checkLengths(minLength: number, maxLength: number): void {
  wholeNumber('maxLength', maxLength, wholeNumber('minLength', minLength, 0));
}

/** Checks the options and fills in the defaults. Where only one score is given, the other's default yields to it. */
export function completeOptions(options: SyntheticOptions): Required<SyntheticOptions> {
  if (typeof options !== 'object' || options === null) throw new TypeError('options must be an object');
  const { minLength, maxLength, gcBias = 0.5 } = options;
  checkLengths(minLength, maxLength);
  if (typeof gcBias !== 'number') throw new TypeError(`gcBias must be a number, not ${typeof gcBias}`);
  if (!(gcBias >= 0 && gcBias <= 1)) throw new RangeError(`gcBias must be from 0 to 1, not ${gcBias}`);
  const least = wholeNumber('minPhred', options.minPhred ?? 0, 0, HIGHEST_PHRED);
  const maxPhred = wholeNumber('maxPhred', options.maxPhred ?? Math.max(least, 40), least, HIGHEST_PHRED);
  return {
    numReads: wholeNumber('numReads', options.numReads, 0),
    minLength,
    maxLength,
    minPhred: options.minPhred ?? Math.min(2, maxPhred),
    maxPhred,
    qualityEncoding: qualityScheme(options.qualityEncoding).name,
    gcBias,
    seed: wholeNumber('seed', options.seed ?? 0, Number.MIN_SAFE_INTEGER),
  };
}
