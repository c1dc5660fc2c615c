import type { QualityEncoding } from '../sequence/quality.js';

/** Pairs of a value and how often it occurs, by rising value. */
export type Histogram = [value: number, count: number][];

/** The formats under the names that statistics give them. An empty input has none. */
export const FORMATS = ['FASTA', 'FASTQ', 'FASTXPP', ''] as const;

/** The kinds of sequence under seqkit's names: `Unlimit` is none of the others. An empty input has none. */
export const SEQUENCE_TYPES = ['DNA', 'RNA', 'Protein', 'Unlimit', ''] as const;
export type SequenceType = (typeof SEQUENCE_TYPES)[number];

/** The letters that are counted, in the order of the `countBases` kernel. */
export const LETTERS = ['gc', 'n', 'x', 'gap'] as const;
export type LetterCounts = Record<(typeof LETTERS)[number], number>;

/** All that statistics need to know of some records. The counts are whole numbers, so parts add up exactly. */
export interface Tally {
  format: (typeof FORMATS)[number];
  type: SequenceType;
  qualityEncoding: QualityEncoding;
  letters: LetterCounts;
  lengths: Histogram;
  /** By the character's code, not its score. */
  qualities: Histogram;
}

/** The sum of `weight` over all occurrences. */
export function weigh(histogram: Histogram, weight: (value: number) => number): number {
  return histogram.reduce((sum, [value, count]) => sum + weight(value) * count, 0);
}

/** A histogram of pairs that may be out of order, repeat a value or count nothing. */
export function histogramOf(pairs: Iterable<[number, number]>): Histogram {
  const counts = new Map<number, number>();
  for (const [value, count] of pairs) if (count > 0) counts.set(value, (counts.get(value) ?? 0) + count);
  return [...counts].sort(([one], [other]) => one - other);
}

/** Letter counts, each from `count`. */
export function letterCounts(count: (letter: keyof LetterCounts, index: number) => number): LetterCounts {
  return Object.fromEntries(LETTERS.map((letter, index) => [letter, count(letter, index)])) as LetterCounts;
}

/** The tally of an input, from those of its parts in their order. */
export function joinTallies(parts: Tally[]): Tally {
  return {
    format: parts[0].format,
    // The input's first record decides, and parts before it are empty.
    type: parts.find((part) => part.type)?.type ?? '',
    qualityEncoding: parts[0].qualityEncoding,
    letters: letterCounts((letter) => parts.reduce((sum, part) => sum + part.letters[letter], 0)),
    lengths: histogramOf(parts.flatMap((part) => part.lengths)),
    qualities: histogramOf(parts.flatMap((part) => part.qualities)),
  };
}
