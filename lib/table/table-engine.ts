import { ROW_START } from '../backend/sequence-kernels.js';
import type { RecordStartTest } from '../buffer/sharded-file.js';
import { cannotShard } from '../buffer/sharding.js';
import { isBytes, LINE_FEED, TAB } from '../core/bytes.js';
import { checkCallback, wholeNumber } from '../core/checks.js';
import { type ParseError, SeqlaneError } from '../core/errors.js';
import { host } from '../core/host.js';
import { decodeText } from '../core/text.js';
import { recogniseContent } from '../reader/content.js';
import { END } from '../reader/iteration.js';
import { LineWalker } from '../reader/line-walker.js';
import { READY, type RecordView } from '../reader/record-engine.js';
import { NO_ROW } from '../reader/scanned-rows.js';
import { NEEDS_MORE, type Scan, ScanningEngine } from '../reader/scanning-engine.js';
import type { Input } from '../source/input.js';
import type { ReaderOptions } from '../source/reader-options.js';
import type { Quirk } from './leniency.js';
import { Remainder } from './remainder.js';
import { splitAt } from './split.js';
import { TableRows } from './table-rows.js';
import { afterMark } from './tidy.js';

/** What becomes of a line: a row, nothing, a call to `onMetadata`, the header, or the table's end. */
export type LineAction = 'yield' | 'skip' | 'metadata' | 'header' | 'stop';

/** The options of the tables that have lines other than rows. */
export interface TableOptions extends ReaderOptions {
  /** Called with each metadata line, such as a comment, once every row above it has been delivered. */
  onMetadata?: (line: string) => void;
}

const DEFAULT_MAX_FIELDS = 4096;
/** An unfinished line of this length is checked for too many fields, rather than read to its end. */
const SUSPECT_LENGTH = 65536;
/** Bytes that no text has among its first. */
const LAST_BINARY_BYTE = 8;

export function maxFieldsOf(options: { maxFields?: number }): number {
  return wholeNumber('maxFields', options?.maxFields ?? DEFAULT_MAX_FIELDS, 1, 2 ** 24);
}

/** The machinery of all tables. Runs of ordinary rows come from the scanner; any other line is read here. */
export abstract class TableEngine<View extends RecordView<Owned>, Owned> extends ScanningEngine<View, Owned> {
  readonly cursor: TableRows;
  /** What follows a line that stopped the table. */
  remainder: Remainder | undefined;
  /** Whatever else reads from the same input. */
  protected companion: { close(): void } | undefined;
  /** Undefined where only `split` can tell the fields apart. */
  protected delimiter: number | undefined = TAB;
  protected maxFields = DEFAULT_MAX_FIELDS;
  /** The columns that are parsed as integers, a table at a time. */
  protected integers: readonly number[] = [];
  /** Whether the first row has been read, which settles the layout. */
  protected hasRows = false;
  /** Whether a line has ended this lane's table. */
  protected hasStopped = false;
  /** What the input's first line looks like, if it looks like anything. */
  protected content: string | undefined;
  /** The input, if it is in memory, where a `Remainder` can start it again. */
  private readonly memory: Uint8Array | undefined;
  private hasSniffed = false;
  private isReleased = false;
  private readonly onMetadata: TableOptions['onMetadata'];

  constructor(input: Input, options: TableOptions) {
    checkCallback('onMetadata', options?.onMetadata);
    super(input, options);
    this.cursor = new TableRows(this.feed);
    this.onMetadata = options.onMetadata;
    this.memory = isBytes(input) ? input : undefined;
  }

  /** Where the run of ordinary rows that starts at the scanned `row` ends. */
  protected abstract vouch(row: number): number;
  /** What becomes of the line. Undefined if that can't be told from an unfinished one. */
  protected abstract judge(line: LineWalker, isWhole: boolean): LineAction | undefined;
  /** Reads a line that is a row or a header, and may be scanned as `row`. Returns a row to deliver. */
  protected abstract readLine(line: LineWalker, row: number, action: LineAction): number;

  /** Learns what it must from the first row and the text after it. False if more must be read for that. */
  protected prepare(_first: LineWalker): boolean {
    return true;
  }

  protected scan(): Scan {
    const { cursor, feed } = this;
    for (;;) {
      const scanned = this.findScanned();
      const end = scanned === NO_ROW ? NO_ROW : this.vouch(scanned);
      if (end > scanned) {
        cursor.take(scanned, end);
        return READY;
      }
      const line = new LineWalker(feed, this.recordsScanned + 1);
      if (!line.glimpse()) return line.hasEnded ? END : NEEDS_MORE;
      if (!this.hasSniffed) this.sniff(line);
      if (!line.isTerminated && !line.hasEnded) {
        if (line.end - line.start >= SUSPECT_LENGTH && this.judge(line, false) === 'yield') this.split(line);
        return NEEDS_MORE;
      }
      if (line.end - line.start > host.longestString) {
        throw line.fault(
          'LIMIT_EXCEEDED',
          `the line has more than ${host.longestString} bytes, too many for a JavaScript string`,
        );
      }
      const action = this.judge(line, true) as LineAction;
      if (action === 'stop') return this.stop();
      if (action === 'metadata') this.report(line);
      if (action === 'yield' && !this.hasRows && !this.prepare(line)) return NEEDS_MORE;
      const row = action === 'yield' || action === 'header' ? this.readLine(line, scanned, action) : NO_ROW;
      if (row !== NO_ROW) {
        this.hasRows = true;
        cursor.take(row, row + cursor.stride);
        return READY;
      }
      line.consume();
    }
  }

  private findScanned(): number {
    const { cursor, delimiter } = this;
    const { bytes, start } = this.feed.window;
    const row = cursor.find();
    if (row !== NO_ROW || !this.hasRows || delimiter === undefined || bytes[start] === LINE_FEED) return row;
    const first = cursor.scan(delimiter, this.integers);
    return cursor.table[cursor.scanned + ROW_START] - start > host.longestString ? cursor.forget() : first;
  }

  private sniff(line: LineWalker): void {
    const { bytes, start, end } = line;
    this.hasSniffed = true;
    this.content = recogniseContent(bytes, start, end);
    const head = bytes.subarray(start, Math.min(end, start + 48));
    if (head.some((byte) => byte <= LAST_BINARY_BYTE && byte !== this.delimiter)) {
      throw line.fault('WRONG_FORMAT', `expected a table in text, but this looks like ${this.content}`);
    }
  }

  /** Tells the caller of a metadata line. */
  protected report(line: LineWalker): void {
    const { onMetadata } = this;
    if (!onMetadata) return;
    const { bytes, start, end } = line;
    onMetadata(decodeText(bytes, afterMark(bytes, start), end));
    this.checkUnmoved(line);
  }

  /** Warns of something on the line, unless this reader has already warned of that `kind` of thing. */
  protected warnOnce(line: LineWalker, code: string, message: string, kind = code): void {
    this.cursor.warnOnce(this.feed.line + line.index + 1, code, message, kind);
    this.checkUnmoved(line);
  }

  /** The line breaks a rule of its format. That is a warning, the first time, or under `validate` an error. */
  protected tolerate(line: LineWalker, quirk: Quirk, code: string, reason: string): void {
    const { leniency } = this.cursor;
    if (leniency.mode === 'strict') throw line.fault(code, reason);
    if (leniency.minds(quirk)) this.warnOnce(line, 'NONSTANDARD', leniency.accept(quirk, reason), quirk);
  }

  /** A callback may have done anything to the reader. */
  protected checkUnmoved(line: LineWalker): void {
    const { window, options } = this.feed;
    options.signal?.throwIfAborted();
    if (window.isReleased) throw new SeqlaneError('CLOSED', 'the reader is closed');
    window.checkAttached();
    if (window.start !== line.start || window.bytes !== line.bytes || this.cursor.end > 0) {
      throw new RangeError('a policy or a callback must not read from its own reader');
    }
  }

  /** A start and an end for each of the line's fields. */
  protected split(line: LineWalker): number[] {
    const bounds = this.splitUpTo(line, this.maxFields + 1);
    this.checkFieldLimit(line, bounds.length / 2);
    return bounds;
  }

  protected checkFieldLimit(line: LineWalker, found: number): void {
    if (found <= this.maxFields) return;
    throw line.fault(
      'LIMIT_EXCEEDED',
      `the row has more than ${this.maxFields} fields, the limit (maxFields)`,
    );
  }

  protected splitUpTo(line: LineWalker, most: number): number[] {
    return splitAt(this.delimiter as number, line, most);
  }

  /** The error for a row of `found` fields. `expected` says how many it should have, and why. */
  protected widthFault(
    line: LineWalker,
    found: number,
    expected: string,
    isShort: boolean,
    hint?: string,
  ): ParseError {
    const reason = `expected ${expected}, found ${found}`;
    if (isShort && !line.isTerminated) {
      return line.fault(
        'TRUNCATED',
        `${reason}: the file ends inside ${line.quoted()}, so it may be truncated`,
      );
    }
    return line.fault('FIELD_COUNT', `${reason} in ${line.quoted()}${hint ? `; ${hint}` : ''}`);
  }

  private stop(): Scan {
    if (this.feed.options.shard) throw cannotShard(this.feed, this.whyNoShards());
    this.hasStopped = true;
    // Only the last lane can be read on.
    if (!this.feed.lanes?.hasNext)
      this.remainder = new Remainder(this.feed, this.memory, this.companion !== undefined);
    return END;
  }

  protected override beginLane(): void {
    this.hasSniffed = this.hasStopped = this.hasRows = false;
    this.cursor.forget();
  }

  /** Why a table that stops before its input's end can't be read in shards. */
  protected whyNoShards(): string {
    return "its policy returned 'stop', which the shards after this one can't know";
  }

  protected recordStartTest(): RecordStartTest {
    return () => true;
  }

  protected override release(): void {
    this.isReleased = true;
    if (this.remainder?.keepsInput) this.cursor.release();
    else super.release();
  }

  /** An input that stays open has nothing to release, and may be silent. */
  override wait(): Promise<void> {
    return this.isReleased && !this.feed.window.isReleased ? Promise.resolve() : super.wait();
  }

  /** Releases the input, also for whatever reads on after the table. May be called again. */
  override close(): void {
    const { companion } = this;
    this.companion = undefined;
    super.close();
    this.remainder?.close();
    companion?.close();
  }
}
