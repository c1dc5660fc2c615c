import { HEADER, QUALITY, SEQUENCE } from '../backend/kernels.js';
import { AT_SIGN, BACKTICK, GREATER_THAN, LINE_FEED, PLUS } from '../bytes.js';
import { SeqlaneError } from '../errors.js';
import type { Sink } from '../io/source.js';
import { nameRecord } from '../sequence/messages.js';
import type { SequenceRows } from '../sequence/rows.js';
import { RowView } from '../sequence/view.js';
import {
  checkHeaderBytes,
  checkQuality,
  checkRead,
  checkSequence,
  checkText,
  checkUntagged,
  headerOf,
  Refusal,
  type WritableRecord,
} from './fields.js';
import type { Layout } from './layout.js';
import { OutputBuffer, PIECE_SIZE, sliceText, type Text } from './output-buffer.js';
import { putTag, tagFor } from './tagging.js';
import { Vouching } from './vouching.js';

/** Whether a row's four lines lie in the input as they would be written: with LF ends and a bare '+'. */
function isVerbatim({ table, bytes, body }: SequenceRows, row: number): boolean {
  return (
    body === bytes &&
    table[row + SEQUENCE] === table[row + HEADER + 1] + 1 &&
    table[row + QUALITY] === table[row + SEQUENCE + 1] + 3 &&
    table[row + QUALITY + 1] - table[row + HEADER] <= PIECE_SIZE &&
    bytes[table[row + HEADER]] !== BACKTICK
  );
}

/**
 * Turns records into the text of any sequence format. A record is checked whole and then written a piece at a
 * time, so that a stream can wait between the pieces of a chromosome rather than hold a copy of it.
 */
export class RecordEncoder {
  private readonly output: OutputBuffer;
  private hasQuality: boolean | undefined;
  private count = 0;
  private vouching: Vouching | undefined;
  /** What is left of the record under way: `text` from `at` on, in lines of `width`, and then `quality`. */
  private text: Text = '';
  private at = 0;
  private width = 1;
  private quality: Text | undefined;

  constructor(
    private readonly layout: Layout,
    sink: Pick<Sink, 'write'>,
    private readonly path = '<output>',
  ) {
    this.output = new OutputBuffer(sink);
    this.hasQuality = layout.hasQuality;
  }

  /** Starts a record, or refuses it with nothing written. Returns whether `advance` must follow. */
  begin(record: WritableRecord): boolean {
    try {
      const hasMore = record instanceof RowView ? this.beginView(record.rows) : this.beginRecord(record);
      this.count++;
      return hasMore;
    } catch (error) {
      throw error instanceof Refusal ? this.refusalError(record, error) : error;
    }
  }

  /** Writes the next piece of the record. Returns whether more is left. */
  advance(): boolean {
    const { output, text, at, width, quality } = this;
    this.at = Math.min(at + PIECE_SIZE, text.length);
    const piece = sliceText(text, at, this.at);
    const isWrapped = width < text.length;
    if (isWrapped) output.putLines(piece, at % width, width);
    else output.put(piece);
    if (this.at < text.length) return true;

    // Wrapping has ended a last line that is full, and empty FASTA has no line.
    if (isWrapped ? text.length % width !== 0 : text.length > 0 || this.hasQuality) output.putByte(LINE_FEED);
    this.continueWith(quality ?? '', undefined);
    if (quality === undefined) return false;
    output.putByte(PLUS);
    output.putByte(LINE_FEED);
    return true;
  }

  flush(): void {
    this.output.flush();
  }

  private beginView(rows: SequenceRows): boolean {
    const row = rows.current();
    const withQuality = rows.hasQuality && this.layout.hasQuality !== false;
    if (this.vouching?.rows !== rows) this.vouching = Vouching.of(rows);
    const isVouchedFor = this.vouching.covers(row, withQuality);
    if (isVouchedFor && withQuality && this.hasQuality && isVerbatim(rows, row)) {
      const { table } = rows;
      const lines = rows.span(table[row + HEADER], table[row + QUALITY + 1]);
      this.putMarker(table[row + SEQUENCE + 1] - table[row + SEQUENCE], true);
      this.output.put(lines);
      this.output.putByte(LINE_FEED);
      return false;
    }
    const header = rows.field(row, HEADER);
    if (!isVouchedFor) checkHeaderBytes(header);
    const quality = withQuality ? rows.field(row, QUALITY) : undefined;
    return this.beginFields(header, rows.field(row, SEQUENCE), quality, isVouchedFor);
  }

  private beginRecord(record: WritableRecord): boolean {
    if (typeof record !== 'object' || record === null) throw new TypeError('a record must be an object');
    const quality = this.layout.hasQuality === false ? undefined : (record.quality ?? undefined);
    if (quality !== undefined) checkText('quality', quality);
    return this.beginFields(headerOf(record), checkText('sequence', record.sequence), quality, false);
  }

  private beginFields(header: Text, sequence: Text, quality: Text | undefined, isVouchedFor: boolean): true {
    const hasQuality = this.hasQuality ?? quality !== undefined;
    if (hasQuality) checkRead(sequence, quality);
    else if (quality !== undefined) {
      const advice = 'set `qualities: false` to drop them';
      throw new Refusal('UNEXPECTED_QUALITY', `has qualities, but the first record had none; ${advice}`);
    }
    if (!isVouchedFor) checkSequence(sequence);
    if (!isVouchedFor && quality !== undefined) checkQuality(quality);
    if (!this.layout.isTagged) checkUntagged(header);

    const width = this.putMarker(sequence.length, hasQuality);
    this.output.put(header);
    this.output.putByte(LINE_FEED);
    this.hasQuality = hasQuality;
    this.width = hasQuality ? sequence.length : Math.min(width, sequence.length);
    this.continueWith(sequence, quality);
    return true;
  }

  /** Writes what comes before the header, unless the tag refuses. Returns the width for FASTA lines. */
  private putMarker(length: number, hasQuality: boolean): number {
    const { isTagged, lineWidth } = this.layout;
    const tag = isTagged ? tagFor(length, hasQuality, lineWidth) : undefined;
    this.output.putByte(hasQuality ? AT_SIGN : GREATER_THAN);
    if (!tag) return lineWidth;
    putTag(this.output, tag);
    return tag.bytesPerLine - 1;
  }

  private continueWith(text: Text, quality: Text | undefined): void {
    this.text = text;
    this.at = 0;
    this.quality = quality;
  }

  /** A view's fault lies in its input, so the error points there. */
  private refusalError(record: WritableRecord, { code, reason }: Refusal): SeqlaneError {
    const refusal = `can't be written: it ${reason}`;
    if (record instanceof RowView) return record.rows.recordFault(record.rows.at, code, refusal);
    const id = Buffer.from(record.id);
    return new SeqlaneError(code, `${this.path}: ${nameRecord(this.count + 1, id, 0, id.length)} ${refusal}`);
  }
}
