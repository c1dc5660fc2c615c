import type { Measured } from '../../backend/edit-kernels.js';
import { SEQUENCE_ROW_SIZE } from '../../backend/sequence-kernels.js';
import type { SequenceRows } from '../sequence-rows.js';
import { Lookahead } from './passes.js';

/** An answer is up to two numbers, and a row has one for each strand. */
const ANSWER_SIZE = 2;
const ENTRIES_PER_VALUE = SEQUENCE_ROW_SIZE / (2 * ANSWER_SIZE);
/** Where the answer of `ask` goes. Those of passes follow it. */
export const ASKED = 0;
export const UNKNOWN = -1;
/** To take more letters than this out of an answer costs more than to ask the kernel again. */
export const MOST_CORRECTED = 96;

function placeOf(row: number, pass: Lookahead, first: number): number {
  return pass.covers(row) ? first + (((row - pass.start) / ENTRIES_PER_VALUE) | 0) : UNKNOWN;
}

/** The answers of one kernel, with one set of arguments, for a column of a reader's rows. */
export class Measure {
  values = new Float64Array(ANSWER_SIZE);
  private readonly forward: Lookahead;
  private readonly mirrored: Lookahead;

  /** `mirror` tells which rows lie whole in the mirror. */
  constructor(
    private readonly rows: SequenceRows,
    private readonly mirror: Lookahead,
    private readonly column: number,
    private readonly kernel: (...measured: Measured) => void,
  ) {
    this.forward = new Lookahead(rows);
    this.mirrored = new Lookahead(rows);
  }

  /** Where `values` has the answer for the row's strand as it was before any trim, or `UNKNOWN`. */
  lookUp(row: number): number {
    const { edits } = this.rows;
    if (edits.alteredRow === row) return UNKNOWN;
    if (edits.mirroredRow === row) return placeOf(row, this.mirrored, 2 * ANSWER_SIZE);
    return placeOf(row, this.forward, ANSWER_SIZE);
  }

  /** Measures the row as it stands, into `values[ASKED]`, and looks ahead if that pays. */
  ask(row: number): number {
    const { rows, column } = this;
    const { edits, table, stride } = rows;
    rows.checkAttached();
    const body = rows.bodyOf(row);
    if (edits.alteredRow !== row) {
      const isMirrored = body !== rows.body;
      const count = isMirrored ? this.mirrored.plan(row, this.mirror.end) : this.forward.plan(row, rows.end);
      const at = isMirrored ? 2 * ANSWER_SIZE : ANSWER_SIZE;
      const step = stride / ENTRIES_PER_VALUE;
      if (count > 0)
        this.kernel(
          body,
          table,
          row + stride + column,
          stride,
          count,
          this.roomFor(at + count * step),
          at,
          step,
        );
    }
    this.kernel(body, table, row + column, stride, 1, this.values, ASKED, 0);
    return this.values[ASKED];
  }

  private roomFor(size: number): Float64Array {
    if (this.values.length < size) {
      const values = new Float64Array(size);
      values.set(this.values);
      this.values = values;
    }
    return this.values;
  }
}
