import { phredOf, qualityScheme } from '../sequence/quality.js';
import { type Histogram, type Tally, weigh } from './tally.js';

/** The figures of one input, unrounded, under the column names of `seqkit stats -a`. */
export interface SequenceStats {
  /** The input's path, or `'-'` if it has none. */
  file: string;
  /** Empty for an empty input. */
  format: Tally['format'];
  /** Guessed from the first record. `Unlimit` is none of the others. */
  type: Tally['type'];
  num_seqs: number;
  sum_len: number;
  min_len: number;
  avg_len: number;
  max_len: number;
  /** The quartiles of the lengths. */
  Q1: number;
  Q2: number;
  Q3: number;
  sum_gap: number;
  N50: number;
  /** The share of bases with at least that Phred score. */
  'Q20(%)': number;
  'Q30(%)': number;
  /** -10 log10 of the mean error probability of all bases. */
  AvgQual: number;
  'GC(%)': number;
  sum_n: number;
}

/** One row of `seqlane stats`. */
export type Figures = SequenceStats & { N50_num?: number };

/** The value that would stand at `index`, from 0, if all were written out in order. */
function valueAt(histogram: Histogram, index: number): number {
  let passed = 0;
  for (const [value, count] of histogram) {
    passed += count;
    if (passed > index) return value;
  }
  return 0;
}

/** The median of the `count` values from `first` on. */
function median(histogram: Histogram, first: number, count: number): number {
  const middle = first + (count - 1) / 2;
  return (valueAt(histogram, Math.floor(middle)) + valueAt(histogram, Math.ceil(middle))) / 2;
}

/** The greatest length such that sequences at least that long hold half of the letters. */
function n50(lengths: Histogram, total: number): number {
  let held = 0;
  for (const [length, count] of lengths.toReversed()) {
    held += length * count;
    if (2 * held >= total) return length;
  }
  return 0;
}

/** How few records hold half of the letters, also called L50. */
function n50Count(lengths: Histogram, total: number): number {
  const least = n50(lengths, total);
  if (least === 0) return 0;
  const missing = total / 2 - weigh(lengths, (length) => (length > least ? length : 0));
  return weigh(lengths, (length) => Number(length > least)) + Math.ceil(missing / least);
}

/** The figures of a tally, in the order of their columns. `N50_num` is there only with `all`. */
export function figuresOf(file: string, tally: Tally, all = false): Figures {
  const { lengths, qualities, letters } = tally;
  const records = weigh(lengths, () => 1);
  const total = weigh(lengths, (length) => length);
  const percent = (count: number) => (total ? (100 * count) / total : 0);
  // Tukey's hinges: the middle value of an odd count belongs to both halves.
  const half = Math.ceil(records / 2);

  const scheme = qualityScheme(tally.qualityEncoding);
  const scoringAtLeast = (score: number) =>
    weigh(qualities, (byte) => Number(phredOf(byte, scheme) >= score));
  const expectedErrors = weigh(qualities, (byte) => 10 ** (-phredOf(byte, scheme) / 10));

  return {
    file,
    format: tally.format,
    type: tally.type,
    num_seqs: records,
    sum_len: total,
    min_len: lengths.at(0)?.[0] ?? 0,
    avg_len: records ? total / records : 0,
    max_len: lengths.at(-1)?.[0] ?? 0,
    Q1: median(lengths, 0, half),
    Q2: median(lengths, 0, records),
    Q3: median(lengths, records - half, half),
    sum_gap: letters.gap,
    N50: n50(lengths, total),
    ...(all && { N50_num: n50Count(lengths, total) }),
    'Q20(%)': percent(scoringAtLeast(20)),
    'Q30(%)': percent(scoringAtLeast(30)),
    AvgQual: expectedErrors ? 10 * Math.log10(total / expectedErrors) : 0,
    'GC(%)': percent(letters.gc),
    sum_n: tally.type === 'Protein' ? letters.x : letters.n,
  };
}
