import { HEADER, QUALITY, SEQUENCE } from '../../backend/sequence-kernels.js';
import { AT_SIGN, BACKTICK, GREATER_THAN, LINE_FEED, PLUS } from '../../core/bytes.js';
import { SeqlaneError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import type { Sink } from '../../core/stages.js';
import { nameRecord } from '../../sequence/messages.js';
import type { SequenceRows } from '../../sequence/sequence-rows.js';
import { RowView } from '../../sequence/view.js';
import { OutputBuffer, PIECE_SIZE, sliceText, type Text } from './output-buffer.js';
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
} from './record-checks.js';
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
  private count = 0;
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
    if (quality !== undefined) this.putSeparator();
    return quality !== undefined;
  }

  flush(): void {
    this.output.flush();
  }

  private beginView(rows: SequenceRows): boolean {
    const row = rows.current();
    const withQuality = rows.hasQuality && this.layout.hasQuality !== false;
    if (this.run?.rows !== rows) this.run = Run.of(rows);
    const isVouchedFor = this.run.vouchesFor(row, withQuality);
    const mayLookTagged = rows.bytes[rows.table[row + HEADER]] === BACKTICK;
    if (isVouchedFor && withQuality === this.hasQuality && !mayLookTagged) {
      if (this.verbatim?.copy(rows, row, this.count)) return false;
      if (this.copyShortRow(this.run, row, withQuality)) return false;
    }
    const header = rows.field(row, HEADER);
    if (!isVouchedFor) checkHeaderBytes(header);
    const quality = withQuality ? rows.field(row, QUALITY) : undefined;
    return this.beginFields(header, rows.field(row, SEQUENCE), quality, isVouchedFor);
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

    this.width = this.putMarker(sequence.length, hasQuality);
    this.output.put(header);
    this.output.putByte(LINE_FEED);
    this.hasQuality = hasQuality;
    this.continueWith(sequence, quality);
    return true;
  }

  /** Writes what comes before the header, unless the tag refuses. Returns the width of the sequence's lines. */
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
  private refusalError(record: WritableRecord, { code, reason }: Refusal): SeqlaneError {
    const refusal = `can't be written: it ${reason}`;
    if (record instanceof RowView) return record.rows.recordFault(record.rows.at, code, refusal);
    const id = host.utf8Bytes(record.id);
    return new SeqlaneError(code, `${this.path}: ${nameRecord(this.count + 1, id, 0, id.length)} ${refusal}`);
  }
}
