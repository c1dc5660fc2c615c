// A kernel call costs more than its work on a short read. So kernels pass over the rows after the current one, which
// no edit has touched yet, and those rows then only look their answers up.

import { SEQUENCE_ROW_SIZE } from '../../backend/sequence-kernels.js';
import type { SequenceRows } from '../sequence-rows.js';

/** A pass takes at most this many rows, whose bytes then stay in the processor's cache. */
const MOST_AHEAD = 255;
/** A loop that skips more records than this is not worth looking ahead for. */
const WIDEST_GAP = 8;

/** The rows that a pass has covered. Passes grow while they are used, so that a rare question costs only its row. */
export class Lookahead {
  start = 0;
  end = 0;
  private generation = -1;
  private count = 0;
  private lastRecord = -2 * WIDEST_GAP;

  constructor(private readonly rows: SequenceRows) {}

  covers(row: number): boolean {
    return row < this.end && row >= this.start && this.generation === this.rows.generation;
  }

  /** Takes rows after `row` and before `limit`, and returns their count. The caller must then pass over them. */
  plan(row: number, limit: number): number {
    const { rows } = this;
    if (this.generation === rows.generation && row < this.end) return 0;
    const record = rows.recordNumber(row);
    this.count = record - this.lastRecord <= WIDEST_GAP ? Math.min(2 * this.count + 1, MOST_AHEAD) : 0;
    this.generation = rows.generation;
    this.start = row + rows.stride;
    const count = Math.max(0, Math.min(this.count, (limit - this.start) / rows.stride));
    this.end = this.start + count * rows.stride;
    this.lastRecord = record + (count * rows.stride) / SEQUENCE_ROW_SIZE;
    return count;
  }

  forget(): void {
    this.generation = -1;
  }
}

/** How many of `count` rows from `row` on pass a test, whose sequences and qualities lie in `body`. */
type RowTest = (row: number, count: number, body: Uint8Array) => number;

/** A test that nearly all rows pass, and that a row which has passed it also passes after any edit. */
export class Clearance {
  private generation = -1;
  /** The first row that is not known to pass. Within a generation, a reader only moves forward. */
  end = 0;

  constructor(
    private readonly rows: SequenceRows,
    private readonly test: RowTest,
  ) {}

  knows(row: number): boolean {
    return row < this.end && this.generation === this.rows.generation;
  }

  clears(row: number): boolean {
    return this.knows(row) || this.extend(row);
  }

  /** The same, whatever was known of the row. */
  clearsAnew(row: number): boolean {
    this.rows.checkAttached();
    return this.test(row, 1, this.rows.bodyOf(row)) === 1;
  }

  private extend(row: number): boolean {
    const { rows } = this;
    if (!this.clearsAnew(row)) return false;
    const next = row + rows.stride;
    const cleared = next < rows.end ? this.test(next, (rows.end - next) / rows.stride, rows.body) : 0;
    this.generation = rows.generation;
    this.end = next + cleared * rows.stride;
    return true;
  }
}
