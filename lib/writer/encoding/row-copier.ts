import { DESCRIPTION, HEADER, ID, QUALITY, ROW_START, SEQUENCE } from '../../backend/sequence-kernels.js';
import { detachedError } from '../../buffer/window.js';
import { AT_SIGN, BACKTICK, LINE_FEED, PLUS } from '../../core/bytes.js';
import type { Borrower } from '../../sequence/edit/borrowers.js';
import type { Clearance } from '../../sequence/edit/passes.js';
import type { SequenceRows } from '../../sequence/sequence-rows.js';
import { copyableRows } from './copyable-rows.js';
import { type OutputBuffer, PIECE_SIZE } from './output-buffer.js';
import { Pieces } from './pieces.js';
import type { Layout } from './record-layout.js';
import { FRAME_SIZE, putMarker } from './tagging.js';

/** With twice a piece for the sequence and its qualities or LFs, a header of two such parts still fits the output. */
const LONGEST_NAME = PIECE_SIZE / 2;

/**
 * Writes one reader's short rows to one output. A copy for each line would cost more than reading it, so a row only
 * claims its room, and a kernel fills in many at once: before the reader's bytes change, or the output is flushed.
 */
export class RowCopier implements Borrower {
  private readonly withQuality: boolean;
  private readonly copyable: Clearance;
  /** What lies in the rows' `bytes`, in another `body`, and in the mirror. */
  private readonly scanned = new Pieces();
  private readonly unwrapped = new Pieces();
  private readonly mirrored = new Pieces();
  private isWaiting = false;
  /** Where the last piece ends in the input and in the output, if it is of whole records. */
  private inputEnd = -1;
  private outputEnd = -1;

  constructor(
    readonly rows: SequenceRows,
    private readonly layout: Layout,
    private readonly output: OutputBuffer,
  ) {
    // The rows know their format only while they show a record.
    rows.current();
    this.withQuality = rows.hasQuality && layout.hasQuality !== false;
    this.copyable = copyableRows(rows, this.withQuality);
  }

  /** Whether the current row is short and plainly right, for an output that does or does not have qualities. */
  takes(hasQuality: boolean | undefined): boolean {
    const { rows } = this;
    const { table, edits } = rows;
    const row = rows.current();
    const header = table[row + HEADER];
    const start = table[row + SEQUENCE];
    if (hasQuality !== this.withQuality || table[row + SEQUENCE + 1] - start > PIECE_SIZE) return false;
    if (table[row + HEADER + 1] - header > LONGEST_NAME || rows.bytes[header] === BACKTICK) return false;
    if (edits.row === row) {
      // A scanner has refused these, but an edit can bring any letter to the front.
      const first = (edits.isMirrored ? edits.mirror : rows.body)[start];
      if (first === AT_SIGN || first === PLUS) return false;
      if (edits.id !== undefined && !this.takesName(edits.id)) return false;
      if (edits.isLent) rows.checkAttached();
    }
    return this.copyable.clears(row);
  }

  /** Writes the current row, which it `takes`. */
  copy(): void {
    const { rows } = this;
    const { edits, at: row } = rows;
    if (edits.row !== row) {
      if (!this.copyWhole(row)) this.copyLines(row, false);
      return;
    }
    this.copyLines(row, true);
    if (edits.isLent) rows.borrowers.settle();
  }

  settle(): void {
    if (!this.isWaiting) return;
    const { rows, output } = this;
    const { kernels } = rows.feed.backend;
    let isWhole = this.scanned.copy(kernels, rows.bytes, output.bytes);
    isWhole = this.unwrapped.copy(kernels, rows.body, output.bytes) && isWhole;
    isWhole = this.mirrored.copy(kernels, rows.edits.mirror, output.bytes) && isWhole;
    this.isWaiting = false;
    this.inputEnd = -1;
    output.endCopies(this, isWhole ? undefined : detachedError());
  }

  private takesName(id: string): boolean {
    const { tail = '', isAsciiName } = this.rows.edits;
    return isAsciiName && id.length + tail.length <= LONGEST_NAME && id.charCodeAt(0) !== BACKTICK;
  }

  /** Sees to it that `size` bytes fit, and that what is claimed of them will be filled. */
  private reserve(size: number): void {
    this.output.reserve(size);
    if (!this.isWaiting) this.wait();
  }

  private wait(): void {
    this.isWaiting = true;
    this.output.awaitCopies(this);
    this.rows.borrowers.add(this);
  }

  /** Copies FASTQ that lies in the input as it would be written: untagged, with LFs and a bare '+'. */
  private copyWhole(row: number): boolean {
    const { rows, output } = this;
    const { table, bytes } = rows;
    const start = table[row + ROW_START];
    const end = table[row + QUALITY + 1];
    const isVerbatim =
      this.withQuality &&
      !this.layout.isTagged &&
      rows.body === bytes &&
      table[row + HEADER] === start + 1 &&
      table[row + SEQUENCE] === table[row + HEADER + 1] + 1 &&
      table[row + QUALITY] === table[row + SEQUENCE + 1] + 3 &&
      bytes[end] === LINE_FEED;
    if (!isVerbatim) return false;
    const size = end + 1 - start;
    this.reserve(size);
    if (start === this.inputEnd && output.end === this.outputEnd) this.scanned.extend(size);
    else this.scanned.add(start, end, output.end);
    output.end += size;
    this.inputEnd = end + 1;
    this.outputEnd = output.end;
    return true;
  }

  private copyLines(row: number, isEdited: boolean): void {
    const { rows, output, withQuality } = this;
    const { table, edits } = rows;
    const header = table[row + HEADER];
    const headerEnd = table[row + HEADER + 1];
    const start = table[row + SEQUENCE];
    const end = table[row + SEQUENCE + 1];
    const id = isEdited ? edits.id : undefined;
    const nameSize = id === undefined ? 0 : id.length + (edits.tail?.length ?? 0);
    this.reserve(FRAME_SIZE + headerEnd - header + nameSize + 2 * (end - start));
    const body =
      isEdited && edits.isMirrored ? this.mirrored : rows.body === rows.bytes ? this.scanned : this.unwrapped;
    const { bytes } = output;

    let width = 0;
    if (withQuality && !this.layout.isTagged) bytes[output.end++] = AT_SIGN;
    else width = putMarker(output, this.layout, end - start, withQuality);
    let to = id === undefined ? this.scanned.add(header, headerEnd, output.end) : this.putName(row, id);
    if (withQuality) {
      to = body.add(start, end, to);
      bytes[to] = PLUS;
      bytes[to + 1] = LINE_FEED;
      to = body.add(table[row + QUALITY], table[row + QUALITY + 1], to + 2);
    } else {
      for (let at = start; at < end; at += width) to = body.add(at, Math.min(at + width, end), to);
    }
    output.end = to;
  }

  /** Writes a new header, and returns where its line ends. */
  private putName(row: number, id: string): number {
    const { rows, output } = this;
    const { tail } = rows.edits;
    output.putShort(id);
    if (tail === undefined) {
      const names = rows.splitNames();
      const end = names[row + DESCRIPTION + 1];
      if (names[row + DESCRIPTION] < end) return this.scanned.add(names[row + ID + 1], end, output.end);
    } else {
      output.putShort(tail);
    }
    output.putByte(LINE_FEED);
    return output.end;
  }
}
