import { AS_READS } from '../../backend/edit-kernels.js';
import { isVerbatim } from '../../backend/fallback/edit-copies.js';
import { DESCRIPTION, HEADER, ID, QUALITY, SEQUENCE } from '../../backend/sequence-kernels.js';
import { detachedError } from '../../buffer/window.js';
import { AT_SIGN } from '../../core/bytes.js';
import type { Borrower } from '../../sequence/edit/borrowers.js';
import type { Clearance } from '../../sequence/edit/passes.js';
import { NOT_PLAIN } from '../../sequence/edit/row-edits.js';
import type { SequenceRows } from '../../sequence/sequence-rows.js';
import type { RowView } from '../../sequence/view.js';
import { copyableRows } from './copyable-rows.js';
import { Marks } from './marks.js';
import { type Claimant, OUTPUT_CAPACITY, type OutputBuffer } from './output-buffer.js';
import type { Layout } from './record-layout.js';
import { FRAME_SIZE, putMarker } from './tagging.js';

/** What follows a read's header beside its bases and qualities: three LFs, and a line with a '+'. */
const READ_FRAME = 5;

/**
 * Writes one view's rows to one output. To copy each would cost more than to read it, so a row only claims its room,
 * and a kernel fills in many at once: before the reader's bytes or offsets change, or the output is flushed.
 */
export class RowCopier implements Borrower, Claimant {
  private readonly rows: SequenceRows;
  private readonly withQuality: boolean;
  /** Whether it writes untagged FASTQ. */
  private readonly isPlain: boolean;
  private readonly copyable: Clearance;
  private readonly forward = new Marks();
  private readonly mirrored = new Marks();
  private isWaiting = false;
  /** While it waits to copy untagged FASTQ, the rows before this need no check. Otherwise 0. */
  private plainEnd = 0;

  constructor(
    readonly view: RowView,
    private readonly layout: Layout,
    private readonly output: OutputBuffer,
  ) {
    this.rows = view.rows;
    // The rows know their format only while they show a record.
    this.rows.current();
    this.withQuality = this.rows.hasQuality && layout.hasQuality !== false;
    this.isPlain = this.withQuality && !layout.isTagged;
    this.copyable = copyableRows(this.rows, this.withQuality);
  }

  /** Writes the usual row, with as few steps as can be. False if it is no such row. */
  copyPlain(): boolean {
    const { rows, output } = this;
    const { at: row, table, edits } = rows;
    if (row < 0) return false;
    if (row >= this.plainEnd) return edits.lentRow === row && this.copyLent(row);
    if (edits.renamedRow === row) return this.copyPlainRenamed(row);
    const header = table[row + HEADER];
    const to = output.end + 1;
    const length = table[row + SEQUENCE + 1] - table[row + SEQUENCE];
    const end = to + table[row + HEADER + 1] - header + length + length + READ_FRAME;
    if (end > OUTPUT_CAPACITY) return this.copyPlainAfterFlush();
    output.bytes[to - 1] = AT_SIGN;
    output.end = end;
    edits.writtenRow = row;
    (edits.mirroredRow === row ? this.mirrored : this.forward).add(row, header, to);
    return true;
  }

  /** Whether the current row is short and plainly right, for an output that does or does not have qualities. */
  takes(hasQuality: boolean | undefined): boolean {
    const { rows } = this;
    const row = rows.current();
    if (rows.edits.lentRow === row) rows.checkAttached();
    return (
      hasQuality === this.withQuality && this.mostSize(row) <= OUTPUT_CAPACITY && this.copyable.clears(row)
    );
  }

  /** Writes the current row, which it `takes`. */
  copy(): void {
    const { rows, output, layout, withQuality } = this;
    const { at: row, table, edits } = rows;
    output.reserve(this.mostSize(row));
    // Bytes that were lent may change as soon as this returns.
    const isLent = edits.lentRow === row;
    if (!isLent) this.wait(this.isPlain ? this.copyable.end : 0);
    const length = table[row + SEQUENCE + 1] - table[row + SEQUENCE];
    const width = putMarker(output, layout, length, withQuality);
    const bodySize = withQuality
      ? 2 * length + READ_FRAME
      : 1 + length + (length && Math.ceil(length / width));
    this.claim(row, edits.renamedRow === row ? this.putName(row) : table[row + HEADER], bodySize);
    if (isLent) this.fillIn();
  }

  settle(): void {
    if (!this.isWaiting) return;
    this.isWaiting = false;
    this.plainEnd = 0;
    this.output.claimants.delete(this);
    this.fillIn();
  }

  fillIn(): void {
    if (this.forward.size > 0) this.fill(this.forward, this.rows.body);
    if (this.mirrored.size > 0) this.fill(this.mirrored, this.rows.edits.mirror);
  }

  private copyPlainAfterFlush(): boolean {
    if (this.output.end === 0) return false;
    this.output.flush();
    return this.copyPlain();
  }

  /** Copies a read at once, if it lies in the input as it would be written. That costs less than a kernel call. */
  private copyLent(row: number): boolean {
    const { rows, output } = this;
    const { table, bytes, edits } = rows;
    if (!this.isPlain || !this.copyable.knows(row) || edits.renamedRow === row) return false;
    if (rows.bodyOf(row) !== bytes || !isVerbatim(bytes, table, row)) return false;
    const read = rows.span(table[row + HEADER], table[row + QUALITY + 1] + 1);
    if (read.length >= OUTPUT_CAPACITY) return false;
    output.reserve(1 + read.length);
    output.bytes[output.end] = AT_SIGN;
    output.bytes.set(read, output.end + 1);
    output.end += 1 + read.length;
    return true;
  }

  private copyPlainRenamed(row: number): boolean {
    const { output } = this;
    const { table } = this.rows;
    const size = this.mostSize(row);
    if (size > OUTPUT_CAPACITY) return false;
    output.reserve(size);
    output.bytes[output.end++] = AT_SIGN;
    this.claim(row, this.putName(row), 2 * (table[row + SEQUENCE + 1] - table[row + SEQUENCE]) + READ_FRAME);
    return true;
  }

  /** No less than the row takes. A new name that needs the general path counts as too long. */
  private mostSize(row: number): number {
    const { table, edits } = this.rows;
    const length = table[row + SEQUENCE + 1] - table[row + SEQUENCE];
    const size = FRAME_SIZE + table[row + HEADER + 1] - table[row + HEADER] + 2 * length;
    if (edits.renamedRow !== row) return size;
    return edits.nameSize === NOT_PLAIN ? OUTPUT_CAPACITY + 1 : size + edits.nameSize;
  }

  private wait(plainEnd: number): void {
    this.plainEnd = plainEnd;
    if (this.isWaiting) return;
    this.isWaiting = true;
    this.output.claimants.add(this);
    this.rows.borrowers.add(this);
  }

  /** Writes what is new of the header. Returns where the rest of it starts in the input. */
  private putName(row: number): number {
    const { rows, output } = this;
    const { name, nameSize, tail } = rows.edits;
    const end = rows.table[row + HEADER + 1];
    output.putWords(name, nameSize);
    if (tail !== undefined) return end;
    const names = rows.splitNames();
    return names[row + DESCRIPTION] < end ? names[row + ID + 1] : end;
  }

  private claim(row: number, header: number, bodySize: number): void {
    const { output } = this;
    const { table, edits } = this.rows;
    (edits.mirroredRow === row ? this.mirrored : this.forward).add(row, header, output.end);
    output.end += table[row + HEADER + 1] - header + bodySize;
    edits.writtenRow = row;
  }

  private fill(marks: Marks, body: Uint8Array): void {
    const { output } = this;
    const { bytes, table, feed } = this.rows;
    const { entries, size } = marks;
    const width = this.withQuality
      ? AS_READS
      : Math.min(this.layout.lineWidth || OUTPUT_CAPACITY, OUTPUT_CAPACITY);
    marks.size = 0;
    if (bytes.length === 0 || body.length === 0) output.fail(detachedError());
    else feed.backend.kernels.copyRows(bytes, table, body, entries, size, output.bytes, width);
  }
}
