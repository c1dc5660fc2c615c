import { phredOf, qualityScheme } from '../sequence/quality.js';
import { type Histogram, type Tally, weigh } from './tally.js';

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

/** The figures of a tally, unrounded, under the column names of `seqkit stats -a` and in their order. */
export function figuresOf(file: string, tally: Tally) {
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
    'Q20(%)': percent(scoringAtLeast(20)),
    'Q30(%)': percent(scoringAtLeast(30)),
    AvgQual: expectedErrors ? 10 * Math.log10(total / expectedErrors) : 0,
    'GC(%)': percent(letters.gc),
    sum_n: tally.type === 'Protein' ? letters.x : letters.n,
  };
}

/** One row of `seqlane stats`. */
export type Figures = ReturnType<typeof figuresOf>;
