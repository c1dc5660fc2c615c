import { QUOTE, SPACE } from '../../core/bytes.js';
import { checkCallback, checkFlag, oneOf } from '../../core/checks.js';
import type { ParseError } from '../../core/errors.js';
import { batchesOf, batchSize } from '../../reader/batching.js';
import type { Items } from '../../reader/iteration.js';
import { type LineIterator, linesOver } from '../../reader/line-iterator.js';
import type { LineWalker } from '../../reader/line-walker.js';
import { NO_ROW } from '../../reader/scanned-rows.js';
import type { Input } from '../../source/input.js';
import { hasOpenQuote, OPEN_QUOTE, quotingOf } from '../quoting.js';
import { lineHolds } from '../split.js';
import { type LineAction, maxFieldsOf, TableEngine } from '../table-engine.js';
import { afterMark, isByteOrderMark, STRAY_MARK, unquoteRow } from '../tidy.js';
import { Columns } from './column-names.js';
import {
  type ColumnChoices,
  type DelimitedBatch,
  DelimitedBatchBuilder,
  type DelimitedBatchOptions,
} from './delimited-batch.js';
import { type DelimitedOptions, delimiterOf, type LinePolicy } from './delimited-options.js';
import { type DelimitedRecord, DelimitedRowView, type DelimitedView, ownRow } from './delimited-row.js';
import {
  isPaddedTitle,
  likelyDelimiters,
  PADDED_TITLE,
  QUOTED_HEADER,
  SKIP_TITLE,
  suggestDelimiter,
  suggestRowNames,
} from './hints.js';
import { TableLines } from './table-lines.js';

const ACTIONS: LineAction[] = ['yield', 'skip', 'metadata', 'header', 'stop'];

/** The machinery of a `DelimitedReader`. */
export class DelimitedEngine extends TableEngine<DelimitedView, DelimitedRecord> {
  readonly view: DelimitedRowView;
  private readonly policy: LinePolicy | undefined;
  private readonly hasHeader: boolean;
  private readonly unquote: boolean;
  private readonly rowNames: boolean;
  private headerRow: DelimitedRecord | null = null;
  private lineIterator: LineIterator | undefined;
  /** Where the last line that the policy let through starts. It may be read again, but is not judged again. */
  private approved = -1;
  /** Whether the next row is a header: the table's, or a later lane's. */
  private expectsHeader: boolean;
  /** Other delimiters that the first line of a table of one column has. The second line may confirm one. */
  private suspects: number[] = [];

  constructor(input: Input, options: DelimitedOptions) {
    const delimiter = delimiterOf(options?.delimiter);
    const maxFields = maxFieldsOf(options);
    checkCallback('policy', options?.policy);
    for (const flag of ['hasHeader', 'unquote', 'rowNames'] as const) checkFlag(flag, options?.[flag]);
    if (options?.rowNames && !options.hasHeader && !options.policy)
      throw new RangeError('rowNames says what the header lacks, so it needs hasHeader');
    if (options?.unquote && delimiter === QUOTE)
      throw new RangeError("with unquote, the delimiter can't be a quote");
    super(input, options);
    this.delimiter = delimiter;
    this.maxFields = maxFields;
    this.policy = options.policy;
    this.hasHeader = options.hasHeader ?? false;
    this.expectsHeader = this.hasHeader;
    this.unquote = options.unquote ?? false;
    this.rowNames = options.rowNames ?? false;
    this.view = new DelimitedRowView(this.cursor, delimiter);
  }

  header(): DelimitedRecord | null {
    if (!this.isSettled && !this.isStream && (this.hasHeader || this.policy)) {
      try {
        this.hasMore();
      } catch (error) {
        // A fault below the header is thrown again by the next step.
        if (!this.headerRow) throw error;
      }
    }
    return this.headerRow;
  }

  get lines(): LineIterator {
    if (!this.lineIterator) {
      this.remainder?.catchUp(false);
      this.lineIterator = linesOver(new TableLines(this.remainder?.open() ?? this.feed, this));
      this.companion = this.lineIterator;
    }
    return this.lineIterator;
  }

  batches<const Choices extends ColumnChoices>(
    options: DelimitedBatchOptions<Choices>,
  ): Items<DelimitedBatch<Choices>> {
    const builder = new DelimitedBatchBuilder(this.cursor, this.view, options?.columns);
    return batchesOf(this, batchSize(options), builder) as Items<DelimitedBatch<Choices>>;
  }

  rewind(): void {
    const { cursor } = this;
    if (cursor.remaining === 0) return;
    this.recordsScanned -= cursor.remaining;
    cursor.stopAt(cursor.next);
  }

  /** A policy sees each line in its turn. */
  protected vouch(first: number): number {
    if (this.policy || this.expectsHeader || this.suspects.length > 0) return first;
    const { cursor } = this;
    if (!this.unquote) return cursor.scanned;
    let row = first;
    while (row < cursor.scanned && unquoteRow(cursor, row)) row += cursor.stride;
    return row;
  }

  protected judge(line: LineWalker, isWhole: boolean): LineAction | undefined {
    const { policy } = this;
    const { start, end } = line;
    if (!policy) return isWhole && this.isEmpty(line) ? 'skip' : 'yield';
    if (!isWhole) return undefined;
    const { origin, memory } = this.feed.window;
    if (origin + start === this.approved) return 'yield';
    const action = policy(new Uint8Array(memory, start, end - start));
    this.checkUnmoved(line);
    if (action !== 'yield') return oneOf("a policy's result", action, ACTIONS);
    this.approved = origin + start;
    return action;
  }

  /** Spaces alone count as empty too, where they could not be a row, and so do delimiters alone. */
  private isEmpty(line: LineWalker): boolean {
    const { bytes, start, end } = line;
    const consistsOf = (byte: number | undefined) => {
      let at = start;
      while (at < end && bytes[at] === byte) at++;
      return at === end;
    };
    if (start === end || (this.cursor.fields > 1 && this.delimiter !== SPACE && consistsOf(SPACE)))
      return true;
    if (!consistsOf(this.delimiter)) return false;
    this.warnOnce(
      line,
      'EMPTY_ROW',
      'the row has only delimiters; such rows are skipped, unless a policy yields them',
    );
    return true;
  }

  protected readLine(line: LineWalker, scanned: number, action: LineAction): number {
    const { cursor } = this;
    const isHeader = action === 'header' || this.expectsHeader;
    if (isByteOrderMark(line.bytes, line.start))
      this.tolerate(line, 'byteOrderMark', 'INVALID_FIELD', STRAY_MARK);
    if (this.suspects.length > 0) this.confirmDelimiter(line);
    const isReady = scanned !== NO_ROW && !isHeader;
    const row = isReady ? scanned : cursor.put(line, this.fieldsOf(line, isHeader), this.integers);
    if (this.unquote && !unquoteRow(cursor, row))
      throw line.fault('INVALID_FIELD', `in ${line.quoted()}, ${OPEN_QUOTE}`);
    if (!isHeader) return row;
    this.readHeader(line, row);
    return NO_ROW;
  }

  private fieldsOf(line: LineWalker, isHeader: boolean): number[] {
    const { cursor } = this;
    const bounds = this.split(line);
    bounds[0] = Math.min(afterMark(line.bytes, line.start), bounds[1]);
    // R names that column '' itself when asked to, and so does a writer of this table.
    const isNamed =
      bounds[1] === bounds[0] || (bounds[1] - bounds[0] === 2 && quotingOf(line.bytes, bounds[0], bounds[1]));
    if (isHeader && this.rowNames && !isNamed) bounds.unshift(line.end, line.end);
    const found = bounds.length / 2;
    if (!this.isSettled && (isHeader || !this.headerRow)) {
      cursor.setFields(found);
      this.suspects = found === (isHeader && this.rowNames ? 2 : 1) ? likelyDelimiters(line) : [];
      this.view.columns = new Columns(found, undefined, this.suspects.slice(0, 1).map(suggestDelimiter)[0]);
    } else if (found !== cursor.fields) {
      throw this.wrongWidth(line, bounds);
    }
    return bounds;
  }

  private confirmDelimiter(line: LineWalker): void {
    const byte = this.suspects.find((suspect) => lineHolds(line, suspect));
    this.suspects = [];
    if (byte !== undefined && !lineHolds(line, this.delimiter as number))
      this.warnOnce(line, 'ONE_COLUMN', suggestDelimiter(byte));
  }

  private wrongWidth(line: LineWalker, bounds: number[]): ParseError {
    const { fields } = this.cursor;
    const found = bounds.length / 2;
    const isBelowHeader = this.headerRow !== null && !this.isSettled;
    let expected = `${fields} ${fields === 1 ? 'field' : 'fields'}, as in the ${this.headerRow ? 'header' : 'first row'}`;
    if (fields === 1 || isBelowHeader) expected += ` (${SKIP_TITLE})`;
    let hint = isBelowHeader ? suggestRowNames(found - fields, this.rowNames) : undefined;
    if (hasOpenQuote(line, bounds)) hint = OPEN_QUOTE;
    return this.widthFault(line, found, expected, found < fields, hint);
  }

  private readHeader(line: LineWalker, row: number): void {
    const { cursor, feed } = this;
    const names = Array.from({ length: cursor.fields }, (_, column) => cursor.fieldText(row, column));
    this.expectsHeader = false;
    if (this.isSettled) {
      // Files that were joined repeat their header.
      if (names.every((name, index) => name === this.headerRow?.get(index))) return;
      throw line.fault('UNEXPECTED_LINE', `a later header must repeat the first, but is ${line.quoted()}`);
    }
    let { hint } = this.view.columns;
    if (
      !this.unquote &&
      names.some((_, column) => quotingOf(line.bytes, cursor.startOf(row, column), cursor.endOf(row, column)))
    ) {
      hint ??= QUOTED_HEADER;
      this.warnOnce(line, 'QUOTED_HEADER', QUOTED_HEADER);
    }
    if (isPaddedTitle(this.rowNames ? names.slice(1) : names)) {
      hint = PADDED_TITLE;
      this.warnOnce(line, 'TITLE_AS_HEADER', PADDED_TITLE);
    }
    const place = { path: feed.path, line: feed.line + 1, offset: feed.window.origin + line.start };
    this.view.columns = new Columns(names.length, names, hint);
    this.headerRow = ownRow(cursor, row, names, this.view.columns, place);
  }

  /** Whether a row has been read, in any lane. The columns can then no longer change. */
  private get isSettled(): boolean {
    return this.hasRows || this.recordsInEarlierLanes > 0;
  }

  protected override beginLane(): void {
    super.beginLane();
    this.expectsHeader = this.hasHeader;
    this.approved = -1;
  }

  /** The window now shows the shard, whose lines and positions count from its own start. */
  protected override checkShardable(): void {
    const { feed } = this;
    // Where a later shard of BGZF starts is dear to work out, and it is not at the first row.
    const isLater = feed.decoding.isBgzf && feed.options.shard?.index !== 0;
    this.approved = !isLater && feed.places.offsetOf(0) === this.approved ? 0 : -1;
    feed.line = 0;
  }
}
