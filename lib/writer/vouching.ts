import {
  ALPHABET_HEADER,
  ALPHABET_QUALITY,
  ALPHABET_SEQUENCE,
  HEADER,
  QUALITY,
  SEQUENCE,
} from '../backend/kernels.js';
import type { SequenceRows } from '../sequence/rows.js';

/** How far a reader's rows may be written as they are. The kernel is asked once for a whole run of rows. */
export class Vouching {
  /** All writers share one for a reader, so spreading its records over many files checks nothing twice. */
  private static readonly known = new WeakMap<SequenceRows, Vouching>();

  private generation = -1;
  /** For each column, the first row not vouched for. Within a generation, a reader only moves forward. */
  private headersEnd = 0;
  private sequencesEnd = 0;
  private qualitiesEnd = 0;

  private constructor(readonly rows: SequenceRows) {}

  static of(rows: SequenceRows): Vouching {
    const vouching = Vouching.known.get(rows) ?? new Vouching(rows);
    Vouching.known.set(rows, vouching);
    return vouching;
  }

  /** Whether every byte of the row's header, sequence and, if asked, qualities is in its alphabet. */
  covers(row: number, withQuality: boolean): boolean {
    if (this.generation !== this.rows.generation) {
      this.generation = this.rows.generation;
      this.headersEnd = this.sequencesEnd = this.qualitiesEnd = 0;
    }
    if (row >= this.headersEnd) this.headersEnd = this.endOfRun(row, HEADER, ALPHABET_HEADER);
    if (row >= this.sequencesEnd) this.sequencesEnd = this.endOfRun(row, SEQUENCE, ALPHABET_SEQUENCE);
    if (withQuality && row >= this.qualitiesEnd)
      this.qualitiesEnd = this.endOfRun(row, QUALITY, ALPHABET_QUALITY);
    return row < this.headersEnd && row < this.sequencesEnd && (!withQuality || row < this.qualitiesEnd);
  }

  private endOfRun(row: number, column: number, alphabet: number): number {
    const { rows } = this;
    const spans = rows.column(column, row, (rows.end - row) / rows.stride);
    return row + rows.stride * rows.feed.backend.kernels.countWritable(...spans, alphabet);
  }
}
