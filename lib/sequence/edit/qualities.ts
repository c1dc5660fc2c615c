import { EXACT_BASES } from '../../backend/edit-kernels.js';
import { QUALITY } from '../../backend/sequence-kernels.js';
import { findBadQuality } from '../../core/alphabets.js';
import type { ParseError } from '../../core/errors.js';
import { qualityScheme, scoreTable } from '../quality.js';
import type { SequenceRows } from '../sequence-rows.js';
import { ASKED, Measure, MOST_CORRECTED, UNKNOWN } from './measure.js';
import { Clearance, type Lookahead } from './passes.js';
import { probabilitiesOf, Scale } from './probabilities.js';

let scale: Scale | undefined;

/** What is asked of a reader's qualities. */
export class Qualities {
  private readonly scores: Uint8Array;
  private readonly probabilities: Float64Array;
  private readonly scale: Scale;
  private readonly scored: Clearance;
  private readonly errors: Measure;

  constructor(
    private readonly rows: SequenceRows,
    mirror: Lookahead,
  ) {
    const { scheme } = rows;
    const { kernels } = rows.feed.backend;
    const probabilities = probabilitiesOf(scheme);
    this.scores = scoreTable(scheme);
    this.probabilities = probabilities;
    this.scale = scale ??= new Scale(probabilitiesOf(qualityScheme('sanger')));
    this.scored = new Clearance(rows, (row, count, body) =>
      kernels.countScored(body, rows.table, row + QUALITY, rows.stride, count, scheme.lowest),
    );
    this.errors = new Measure(rows, mirror, QUALITY, (...measured) =>
      kernels.sumErrors(...measured, probabilities),
    );
  }

  expectedErrors(row: number): number {
    const { errors } = this;
    const at = errors.lookUp(row);
    let sum = Number.NaN;
    if (at !== UNKNOWN) {
      sum =
        this.rows.edits.trimmedRow === row
          ? this.correct(row, at)
          : errors.values[at] + errors.values[at + 1];
    }
    return Number.isNaN(sum) ? this.askForErrors(row) : sum;
  }

  meanQuality(row: number): number {
    const { table } = this.rows;
    const length = table[row + QUALITY + 1] - table[row + QUALITY];
    return length === 0 ? 0 : this.scale.scoreOf(this.expectedErrors(row) / length);
  }

  /** Throws if the row has a quality outside the encoding. */
  check(row: number): void {
    const { edits } = this.rows;
    const isScored = edits.alteredRow === row ? this.scored.clearsAnew(row) : this.scored.clears(row);
    if (!isScored) throw this.fault(row);
  }

  /**
   * How many qualities BWA's running sum cuts, of the `length` from `first` on that lie `step` apart.
   * Each step needs the one before, and a good read takes one, so this is no work for a kernel.
   */
  countCut(body: Uint8Array, first: number, step: number, length: number, cutoff: number): number {
    const { scores } = this;
    let cut = 0;
    for (let passed = 0, at = first, sum = 0, most = 0; passed < length; at += step) {
      sum += cutoff - scores[body[at]];
      if (sum < 0) break;
      passed++;
      if (sum > most) {
        most = sum;
        cut = passed;
      }
    }
    return cut;
  }

  /** Takes what was trimmed out of the whole read's sum, which is exact. NaN where that can't be done. */
  private correct(row: number, at: number): number {
    const { rows, probabilities } = this;
    const { front, back } = rows.edits;
    const start = rows.table[row + QUALITY];
    const end = rows.table[row + QUALITY + 1];
    if (front + back > MOST_CORRECTED || end + back - (start - front) > EXACT_BASES) return Number.NaN;
    const body = rows.bodyOf(row);
    let high = this.errors.values[at];
    let low = this.errors.values[at + 1];
    for (let cut = 0; cut < front + back; cut++) {
      const parts = 2 * body[cut < front ? start - front + cut : end - front + cut];
      high -= probabilities[parts];
      low -= probabilities[parts + 1];
    }
    return high + low;
  }

  private askForErrors(row: number): number {
    const sum = this.errors.ask(row) + this.errors.values[ASKED + 1];
    if (Number.isNaN(sum)) throw this.fault(row);
    return sum;
  }

  private fault(row: number): ParseError {
    const quality = this.rows.peek(row, QUALITY);
    return this.rows.qualityFault(row, findBadQuality(quality, 0, quality.length, this.rows.scheme.lowest));
  }
}
