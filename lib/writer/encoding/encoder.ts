import { HEADER, QUALITY, SEQUENCE } from '../../backend/sequence-kernels.js';
import { AT_SIGN, BACKTICK, GREATER_THAN, LINE_FEED, PLUS } from '../../core/bytes.js';
import { SeqlaneError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import type { Sink } from '../../core/stages.js';
import { nameRecord } from '../../sequence/messages.js';
import type { SequenceRows } from '../../sequence/sequence-rows.js';
import { RowView } from '../../sequence/view.js';
import { OutputBuffer, PIECE_SIZE, sliceText, type Text } from './output-buffer.js';
import { Refusal, type WritableRecord } from './record-checks.js';
import { carriesQuality, checkFields, type Fields, fieldsOfObject, fieldsOfRow } from './record-fields.js';
import type { Layout } from './record-layout.js';
import { putTag, tagFor } from './tagging.js';
import { VerbatimCopier } from './verbatim.js';
import { Run } from './vouched-run.js';

/** A longer read is copied faster through a typed array, although that has to be allocated. */
const SHORT_READ = 1024;

/**
 * Turns records into the text of any sequence format. A record is checked whole and then written a piece at a
 * time, so that a stream can wait between the pieces of a chromosome rather than hold a copy of it.
 */
export class RecordEncoder {
  private readonly output: OutputBuffer;
  private readonly verbatim: VerbatimCopier | undefined;
  private hasQuality: boolean | undefined;
  /** How many records were written. */
  count = 0;
  private run: Run | undefined;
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
    this.verbatim = layout.hasQuality && !layout.isTagged ? new VerbatimCopier(this.output) : undefined;
    this.hasQuality = layout.hasQuality;
  }

  /** How many bytes were encoded in all. The sink gets them in order, but cut anywhere, and the last on `flush`. */
  get position(): number {
    return this.output.position;
  }

  /** Whether records are written with qualities. Undefined until the first record, where that decides. */
  get writesQuality(): boolean | undefined {
    return this.hasQuality;
  }

  /** Writes a whole record, or refuses it with nothing written. */
  write(record: WritableRecord): void {
    if (this.begin(record)) while (this.advance());
  }

  /** Throws what `write` would, and writes nothing. `before` is a checked record that will be written first. */
  check(record: WritableRecord, before?: WritableRecord): void {
    const hasQuality = this.hasQuality ?? (before && carriesQuality(before));
    try {
      if (record instanceof RowView && this.isPlain(record.rows, hasQuality)) return;
      this.checkedFields(record, hasQuality);
    } catch (error) {
      throw error instanceof Refusal ? this.refusalError(record, error, before ? 2 : 1) : error;
    }
  }

  /** Appends the text of `count` whole records, which the caller has checked. */
  writeChecked(bytes: Uint8Array, count: number, hasQuality: boolean): void {
    this.output.put(bytes);
    this.count += count;
    if (count > 0) this.hasQuality ??= hasQuality;
  }

  /** Starts a record, or refuses it with nothing written. Returns whether `advance` must follow. */
  begin(record: WritableRecord): boolean {
    try {
      const isDone = record instanceof RowView && this.copyRow(record.rows);
      if (!isDone) this.beginFields(this.checkedFields(record, this.hasQuality));
      this.count++;
      return !isDone;
    } catch (error) {
      throw error instanceof Refusal ? this.refusalError(record, error, 1) : error;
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
    if (quality !== undefined) this.putSeparator();
    return quality !== undefined;
  }

  flush(): void {
    this.output.flush();
  }

  private runOf(rows: SequenceRows): Run {
    if (this.run?.rows !== rows) this.run = Run.of(rows);
    return this.run;
  }

  /** Whether the current row needs no look of its own. */
  private isPlain(rows: SequenceRows, hasQuality: boolean | undefined): boolean {
    const row = rows.current();
    const { table } = rows;
    const withQuality = rows.hasQuality && this.layout.hasQuality !== false;
    return (
      withQuality === hasQuality &&
      table[row + SEQUENCE + 1] - table[row + SEQUENCE] <= PIECE_SIZE &&
      rows.bytes[table[row + HEADER]] !== BACKTICK &&
      this.runOf(rows).vouchesFor(row, withQuality)
    );
  }

  private copyRow(rows: SequenceRows): boolean {
    if (!this.isPlain(rows, this.hasQuality)) return false;
    if (this.verbatim?.copy(rows, rows.at)) return true;
    return this.copyShortRow(this.runOf(rows), rows.at, this.hasQuality === true);
  }

  /** Writes the usual row without allocating, which would cost more than copying it. False if it is no such row. */
  private copyShortRow({ rows, headers, body }: Run, row: number, withQuality: boolean): boolean {
    const { output } = this;
    const { table } = rows;
    const header = table[row + HEADER];
    const headerEnd = table[row + HEADER + 1];
    const start = table[row + SEQUENCE];
    const end = table[row + SEQUENCE + 1];
    const isShort =
      end - start <= (withQuality ? SHORT_READ : PIECE_SIZE) && headerEnd - header <= PIECE_SIZE;
    if (!isShort || !rows.isAscii()) return false;

    const width = this.putMarker(end - start, withQuality);
    output.copyLine(headers, header, headerEnd);
    if (withQuality) {
      output.copyLine(body, start, end);
      this.putSeparator();
      output.copyLine(body, table[row + QUALITY], table[row + QUALITY + 1]);
    } else {
      for (let at = start; at < end; at += width) output.copyLine(body, at, Math.min(at + width, end));
    }
    return true;
  }

  private checkedFields(record: WritableRecord, expectsQuality: boolean | undefined): Fields {
    const keepsQuality = this.layout.hasQuality !== false;
    const fields =
      record instanceof RowView
        ? fieldsOfRow(this.runOf(record.rows), keepsQuality)
        : fieldsOfObject(record, keepsQuality);
    checkFields(fields, this.layout, expectsQuality);
    return fields;
  }

  private beginFields({ header, sequence, quality }: Fields): void {
    this.hasQuality = quality !== undefined;
    this.width = this.putMarker(sequence.length, this.hasQuality);
    this.output.put(header);
    this.output.putByte(LINE_FEED);
    this.continueWith(sequence, quality);
  }

  /** Writes what comes before the header. Returns the width of the sequence's lines. */
  private putMarker(length: number, hasQuality: boolean): number {
    const { isTagged, lineWidth } = this.layout;
    const tag = isTagged ? tagFor(length, hasQuality, lineWidth) : undefined;
    this.output.putByte(hasQuality ? AT_SIGN : GREATER_THAN);
    if (tag) putTag(this.output, tag);
    if (hasQuality || lineWidth === 0) return length;
    return tag ? tag.bytesPerLine - 1 : lineWidth;
  }

  private putSeparator(): void {
    this.output.putByte(PLUS);
    this.output.putByte(LINE_FEED);
  }

  private continueWith(text: Text, quality: Text | undefined): void {
    this.text = text;
    this.at = 0;
    this.quality = quality;
  }

  /** A view's fault lies in its input, so the error points there. */
  private refusalError(record: WritableRecord, { code, reason }: Refusal, ahead: number): SeqlaneError {
    const refusal = `can't be written: it ${reason}`;
    if (record instanceof RowView) return record.rows.recordFault(record.rows.at, code, refusal);
    const id = host.utf8Bytes(record.id);
    return new SeqlaneError(
      code,
      `${this.path}: ${nameRecord(this.count + ahead, id, 0, id.length)} ${refusal}`,
    );
  }
}
