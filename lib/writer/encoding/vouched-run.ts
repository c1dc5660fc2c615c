import {
  ALPHABET_HEADER,
  ALPHABET_QUALITY,
  ALPHABET_SEQUENCE,
  HEADER,
  QUALITY,
  SEQUENCE,
} from '../../backend/sequence-kernels.js';
import type { SequenceRows } from '../../sequence/sequence-rows.js';

const NO_WORDS: DataView = new DataView(new ArrayBuffer(0));

/** What writers know of a reader's current run of rows. The kernel is asked once for the whole run. */
export class Run {
  /** All writers share one for a reader, so spreading its records over many files checks nothing twice. */
  private static readonly known = new WeakMap<SequenceRows, Run>();

  /** The memory of the row that `vouchesFor` was last asked about. */
  headers = NO_WORDS;
  body = NO_WORDS;
  private generation = -1;
  /** For each column, the first row not vouched for. Within a generation, a reader only moves forward. */
  private headersEnd = 0;
  private sequencesEnd = 0;
  private qualitiesEnd = 0;

  private constructor(readonly rows: SequenceRows) {}

  static of(rows: SequenceRows): Run {
    const run = Run.known.get(rows) ?? new Run(rows);
    Run.known.set(rows, run);
    return run;
  }

  /** Whether every byte of the row's header, sequence and, if asked, qualities is in its alphabet. */
  vouchesFor(row: number, withQuality: boolean): boolean {
    if (this.generation !== this.rows.generation) this.renew();
    if (row >= this.headersEnd) this.headersEnd = this.firstRefused(row, HEADER, ALPHABET_HEADER);
    if (row >= this.sequencesEnd) this.sequencesEnd = this.firstRefused(row, SEQUENCE, ALPHABET_SEQUENCE);
    if (withQuality && row >= this.qualitiesEnd)
      this.qualitiesEnd = this.firstRefused(row, QUALITY, ALPHABET_QUALITY);
    return row < this.headersEnd && row < this.sequencesEnd && (!withQuality || row < this.qualitiesEnd);
  }

  private renew(): void {
    const { rows } = this;
    if (this.headers.buffer !== rows.memory) this.headers = new DataView(rows.memory);
    if (this.body.buffer !== rows.bodyMemory) this.body = new DataView(rows.bodyMemory);
    this.headersEnd = this.sequencesEnd = this.qualitiesEnd = 0;
    this.generation = rows.generation;
  }

  private firstRefused(row: number, column: number, alphabet: number): number {
    const { rows } = this;
    const spans = rows.column(column, row, (rows.end - row) / rows.stride);
    return row + rows.stride * rows.feed.backend.kernels.countWritable(...spans, alphabet);
  }
}
