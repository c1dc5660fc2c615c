import { oneOf } from '../core/checks.js';
import { host } from '../core/host.js';
import { describeByte } from '../core/text.js';

/** How quality scores are written as characters. */
export type QualityEncoding = 'sanger' | 'illumina-1.8' | 'solexa' | 'illumina-1.3' | 'illumina-1.5';

export interface QualityScheme {
  name: QualityEncoding;
  /** The lowest character. The highest is always 126. */
  lowest: number;
  /** The character of score 0. */
  offset: number;
}

const SCHEMES: Record<QualityEncoding, QualityScheme> = {
  sanger: { name: 'sanger', lowest: 33, offset: 33 },
  'illumina-1.8': { name: 'illumina-1.8', lowest: 33, offset: 33 },
  solexa: { name: 'solexa', lowest: 59, offset: 64 },
  'illumina-1.3': { name: 'illumina-1.3', lowest: 64, offset: 64 },
  'illumina-1.5': { name: 'illumina-1.5', lowest: 66, offset: 64 },
};

export const QUALITY_ENCODINGS = Object.keys(SCHEMES) as QualityEncoding[];
export const HIGHEST_QUALITY = 126;

export function qualityScheme(encoding: unknown = 'sanger'): QualityScheme {
  return SCHEMES[oneOf('qualityEncoding', encoding, QUALITY_ENCODINGS)];
}

/** The Phred score of a character, unrounded. Solexa scores are log odds, not log probabilities. */
export function phredOf(byte: number, scheme: QualityScheme): number {
  const score = byte - scheme.offset;
  return scheme.name === 'solexa' ? 10 * Math.log10(10 ** (score / 10) + 1) : score;
}

export function describeBadQuality(byte: number, scheme: QualityScheme): string {
  const range = `${describeByte(scheme.lowest)} to '~'`;
  return `${describeByte(byte)} among its qualities, outside the ${scheme.name} range of ${range}`;
}

const NO_SCORE = 255;
const scoreTables = new Map<QualityScheme, Uint8Array>();

/** The rounded Phred score of each character of the encoding. */
export function scoreTable(scheme: QualityScheme): Uint8Array {
  let table = scoreTables.get(scheme);
  if (!table) {
    table = new Uint8Array(256).fill(NO_SCORE);
    for (let byte = scheme.lowest; byte <= HIGHEST_QUALITY; byte++)
      table[byte] = Math.round(phredOf(byte, scheme));
    scoreTables.set(scheme, table);
  }
  return table;
}

/** Decodes into the start of `target`. Returns the index of the first character outside the encoding, or -1. */
export function decodeScores(quality: Uint8Array, scheme: QualityScheme, target: Uint8Array): number {
  if (target.length < quality.length) {
    throw new RangeError(`the target holds ${target.length} scores, but the read has ${quality.length}`);
  }
  const table = scoreTable(scheme);
  for (let index = 0; index < quality.length; index++) {
    const score = table[quality[index]];
    if (score === NO_SCORE) return index;
    target[index] = score;
  }
  return -1;
}

/**
 * The Phred scores of a quality string or its bytes. Solexa scores are converted, and rounded.
 * Throws `RangeError` on a character outside the encoding.
 */
export function phredScores(quality: string | Uint8Array, encoding: QualityEncoding = 'sanger'): Uint8Array {
  const scheme = qualityScheme(encoding);
  const bytes = typeof quality === 'string' ? host.utf8Bytes(quality) : quality;
  if (!ArrayBuffer.isView(bytes)) throw new TypeError('quality must be a string or a Uint8Array');
  const scores = new Uint8Array(bytes.length);
  const bad = decodeScores(bytes, scheme, scores);
  if (bad >= 0)
    throw new RangeError(`the read has ${describeBadQuality(bytes[bad], scheme)}, at index ${bad}`);
  return scores;
}
