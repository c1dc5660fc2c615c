import { HEADER, QUALITY, ROW_START, SEQUENCE } from '../../backend/sequence-kernels.js';
import { LINE_FEED } from '../../core/bytes.js';
import type { SequenceRows } from '../../sequence/sequence-rows.js';
import { type OutputBuffer, PIECE_SIZE } from './output-buffer.js';

/**
 * Copies FASTQ rows that lie in the input as they would be written: untagged, with LFs and a bare '+'.
 *
 * One copy a row would cost more than reading it. But a view's bytes may be gone after any step, so copying can't
 * be put off. It is done early instead: while rows come one after another, the input that follows is copied past
 * the output's end, and the next rows only have to move that end. No more is copied ahead than has just been
 * used, so a loop that skips rows wastes little.
 */
export class VerbatimCopier {
  private rows: SequenceRows | undefined;
  private generation = 0;
  /** Where the last row ended in the input's buffer, and in the output. */
  private inputEnd = 0;
  private outputEnd = 0;
  /** How many bytes up to there were written without a gap, and how many after it are already in place. */
  private streak = 0;
  private ahead = 0;

  constructor(private readonly output: OutputBuffer) {}

  /** Writes a row that has been vouched for. False if it is no such row. */
  copy(rows: SequenceRows, row: number): boolean {
    const { output } = this;
    const { table, bytes } = rows;
    const start = table[row + ROW_START];
    const end = table[row + QUALITY + 1] + 1;
    const size = end - start;
    const isVerbatim =
      rows.body === bytes &&
      table[row + HEADER] === start + 1 &&
      table[row + SEQUENCE] === table[row + HEADER + 1] + 1 &&
      table[row + QUALITY] === table[row + SEQUENCE + 1] + 3 &&
      bytes[end - 1] === LINE_FEED;
    if (!isVerbatim || size > PIECE_SIZE) return false;

    const isSameRun = rows === this.rows && rows.generation === this.generation;
    // Bytes that were lent may have been changed since an early copy.
    const follows =
      isSameRun &&
      start === this.inputEnd &&
      output.position === this.outputEnd &&
      output.holdsPlaced &&
      !rows.isLent;
    if (!follows || size > this.ahead) {
      if (!follows && (isSameRun || rows !== this.rows)) this.streak = 0;
      this.rows = rows;
      this.generation = rows.generation;
      this.ahead = Math.min(size + this.streak, PIECE_SIZE, rows.to - start);
      output.place(rows.span(start, start + this.ahead));
    }
    output.keep(size);
    this.ahead -= size;
    this.streak = Math.min(this.streak + size, PIECE_SIZE);
    this.inputEnd = end;
    this.outputEnd = output.position;
    return true;
  }
}
