import type { Column } from './sequence-kernels.js';

/** A mark is a row, where in its header to start, and where that goes in the target. */
export const MARK_SIZE = 3;
/** In place of a line width: FASTQ. */
export const AS_READS = 0;

/**
 * `sumErrors` takes two parts for each byte, and then two for each two bytes. There a byte is its distance from '!',
 * all that are no qualities come next, and `NO_QUALITY` is past the read's end.
 */
export const PAIRS_START = 2 * 256;
export const PAIR_PLACES = 96;
export const NO_QUALITY = 95;

/** A probability's two parts have 36 bits each, so this many add up without rounding, in any order. */
export const EXACT_BASES = 65536;

/** In a motif's bases, beside a bit for each of A, C, G and T. */
export const OTHER_LETTER = 16;

/** A column, and where a measure's answers go: that of span `index` to `answers[at + index * step]`. */
export type Measured = [...Column, answers: Float64Array, at: number, step: number];

/** What edits, measures and copies reads. native/edit/kernels.h has the same. Every source is padded. */
export interface EditKernels {
  /** How many rows, from the first, a writer may copy unseen. The column is that of their headers. */
  countCopyable(...parameters: [...Column, body: Uint8Array, withQuality: boolean]): number;
  /** How many spans, from the first, hold only bytes from `lowest` to '~'. */
  countScored(...parameters: [...Column, lowest: number]): number;
  /** How many headers, from the first, have no MM or ML tag. */
  countUntagged(...parameters: Column): number;
  /**
   * Writes the rows of the marks in the first `size` entries, from their headers on, and touches nothing else:
   * `AS_READS`, or as FASTA in lines of `width`.
   */
  copyRows(
    bytes: Uint8Array,
    table: Int32Array,
    body: Uint8Array,
    marks: Int32Array,
    size: number,
    target: Uint8Array,
    width: number,
  ): void;
  /**
   * Writes a record from its id on, at `at` of a padded `target`: FASTQ, or FASTA in lines of a width.
   * Returns the end, or -1 for a record that does not fit or is not plainly right.
   */
  putStrings(
    target: Uint8Array,
    at: number,
    id: string,
    description: string,
    sequence: string,
    qualityOrWidth: string | number,
  ): number;
  /** Writes each span backwards, to the same place of `target`, which may be the spans' own bytes. */
  reverse(...parameters: [...Column, target: Uint8Array, complements: boolean]): void;
  /** An answer is the sums of both parts. */
  sumErrors(...parameters: [...Measured, probabilities: Float64Array]): void;
  /** `letters` are distinct, and not in upper case. */
  countLetters(...parameters: [...Measured, letters: Uint8Array]): void;
  /** `text` is not empty, and not in upper case. An answer is its first position, or -1. */
  findText(...parameters: [...Measured, text: Uint8Array]): void;
  /** `allowed` has the most mismatches for each overlap, and -1 where that is too short. */
  findMotif(...parameters: [...Measured, bases: Uint8Array, allowed: Int32Array]): void;
  /** Writes one entry a k-mer up to k = 16, and two above. `target` has room for one a letter. Returns the count. */
  listKmers(
    bytes: Uint8Array,
    start: number,
    end: number,
    k: number,
    canonical: boolean,
    target: Int32Array,
  ): number;
}
