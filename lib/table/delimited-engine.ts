import { CARRIAGE_RETURN, LINE_FEED, SPACE, TAB } from '../core/bytes.js';
import { checkCallback, checkFlag, oneOf, wholeNumber } from '../core/checks.js';
import { host } from '../core/host.js';
import { batchesOf, batchSize } from '../reader/batching.js';
import type { Items } from '../reader/iteration.js';
import { type LineIterator, linesOver } from '../reader/line-iterator.js';
import type { LineWalker } from '../reader/line-walker.js';
import { NO_ROW } from '../reader/scanned-rows.js';
import type { Input } from '../source/input.js';
import { Columns } from './column-names.js';
import {
  type ColumnChoices,
  type DelimitedBatch,
  DelimitedBatchBuilder,
  type DelimitedBatchOptions,
} from './delimited-batch.js';
import { type DelimitedRecord, DelimitedRowView, type DelimitedView, ownRow } from './delimited-row.js';
import { type LineAction, maxFieldsOf, TableEngine, type TableOptions } from './table-engine.js';
import { TableLines } from './table-lines.js';

/** Decides what becomes of a line, from its bytes without the ending, which are borrowed for the call. */
export type LinePolicy = (line: Uint8Array) => LineAction;

/** The options of a `DelimitedReader`. */
export interface DelimitedOptions extends TableOptions {
  /** One ASCII character, or the value of any byte. Default: a tab. */
  delimiter?: string | number;
  /** Whether the first row is a header, unless the policy has named one by then. Default: false. */
  hasHeader?: boolean;
  /** Called once a line, after every row above it has been delivered. Default: skips empty lines. */
  policy?: LinePolicy;
  /** A row with more fields is an error. Default: 4096. */
  maxFields?: number;
}

const ACTIONS: LineAction[] = ['yield', 'skip', 'metadata', 'header', 'stop'];

function delimiterOf(delimiter: string | number = TAB): number {
  if (typeof delimiter === 'string' && host.utf8Bytes(delimiter).length !== 1) {
    throw new RangeError(`delimiter must be one byte, not ${JSON.stringify(delimiter)}`);
  }
  const byte =
    typeof delimiter === 'string' ? delimiter.charCodeAt(0) : wholeNumber('delimiter', delimiter, 0, 255);
  if (byte === LINE_FEED || byte === CARRIAGE_RETURN)
    throw new RangeError("delimiter can't be a line ending");
  return byte;
}

/** The machinery of a `DelimitedReader`. */
export class DelimitedEngine extends TableEngine<DelimitedView, DelimitedRecord> {
  readonly view: DelimitedRowView;
  private readonly policy: LinePolicy | undefined;
  private readonly hasHeader: boolean;
  private headerRow: DelimitedRecord | null = null;
  private lineIterator: LineIterator | undefined;
  /** Where the last line that the policy let through starts. It may be read again, but is not judged again. */
  private approved = -1;

  constructor(input: Input, options: DelimitedOptions) {
    const delimiter = delimiterOf(options?.delimiter);
    const maxFields = maxFieldsOf(options);
    checkCallback('policy', options?.policy);
    checkFlag('hasHeader', options?.hasHeader);
    super(input, options);
    this.delimiter = delimiter;
    this.maxFields = maxFields;
    this.policy = options.policy;
    this.hasHeader = options.hasHeader ?? false;
    this.view = new DelimitedRowView(this.cursor);
  }

  header(): DelimitedRecord | null {
    if (!this.hasRows && !this.isStream && (this.hasHeader || this.policy)) {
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
  protected vouch(row: number): number {
    return this.policy ? row : this.cursor.scanned;
  }

  protected judge(line: LineWalker, isWhole: boolean): LineAction | undefined {
    const { policy } = this;
    const { start, end } = line;
    if (!policy) return this.isEmpty(line) ? 'skip' : 'yield';
    if (!isWhole) return undefined;
    const { origin, memory } = this.feed.window;
    if (origin + start === this.approved) return 'yield';
    const action = policy(new Uint8Array(memory, start, end - start));
    this.checkUnmoved(line);
    if (action !== 'yield') return oneOf("a policy's result", action, ACTIONS);
    this.approved = origin + start;
    return action;
  }

  protected readLine(line: LineWalker, scanned: number, action: LineAction): number {
    const { cursor, hasRows, headerRow } = this;
    const isHeader = action === 'header' || (this.hasHeader && !headerRow);
    let row = scanned;
    if (row === NO_ROW) {
      const bounds = this.split(line);
      const found = bounds.length / 2;
      if (!hasRows && (isHeader || !headerRow)) {
        cursor.setFields(found);
        this.view.columns = new Columns(found);
      } else if (found !== cursor.fields) {
        throw this.widthFault(line, found, this.describeWidth(), found < cursor.fields);
      }
      row = cursor.put(line, bounds, this.integers);
    }
    if (!isHeader) return row;
    this.readHeader(line, row);
    return NO_ROW;
  }

  /** Spaces alone count as empty too, where they could not be a row. */
  private isEmpty({ bytes, start, end }: LineWalker): boolean {
    let at = start;
    if (this.cursor.fields > 1 && this.delimiter !== SPACE) while (at < end && bytes[at] === SPACE) at++;
    return at === end;
  }

  private describeWidth(): string {
    const { fields } = this.cursor;
    const source = this.headerRow ? 'the header' : 'the first row';
    if (fields > 1) return `${fields} fields, as in ${source}`;
    return `1 field, as in ${source} (if that is a title, skip it with a policy)`;
  }

  private readHeader(line: LineWalker, row: number): void {
    const { cursor, feed } = this;
    const names = cursor.fieldTexts(row);
    if (this.hasRows) {
      // Files that were joined repeat their header.
      if (names.every((name, index) => name === this.headerRow?.get(index))) return;
      throw line.fault(
        'UNEXPECTED_LINE',
        `a header below the first row must repeat the one above it, but is ${line.quoted()}`,
      );
    }
    const place = { path: feed.path, line: feed.line + 1, offset: feed.window.origin + line.start };
    this.view.columns = new Columns(names.length, names);
    this.headerRow = ownRow(cursor, row, names, this.view.columns, place);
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
