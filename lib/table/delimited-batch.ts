import { oneOf } from '../core/checks.js';
import type { BatchBuilder, BatchOptions } from '../reader/batching.js';
import { LARGEST_COLUMN, type TextColumn, TextColumnBuilder } from '../reader/text-column.js';
import type { ColumnKey } from './column-names.js';
import { type DelimitedRowView, numberAt } from './delimited-row.js';
import { readDecimal } from './numbers.js';
import type { TableRows } from './table-rows.js';

/** What a batch holds for each type of column. An `int` is exact to 2^53. */
export interface ColumnArrays {
  int: Float64Array<ArrayBuffer>;
  int32: Int32Array<ArrayBuffer>;
  float: Float64Array<ArrayBuffer>;
  text: TextColumn;
}

type ColumnType = keyof ColumnArrays;

/** The columns of a batch. A bare type takes the column that its key names or, without a header, numbers. */
export type ColumnChoices = Record<string, ColumnType | { column: ColumnKey; type: ColumnType }>;

/** The options of `DelimitedReader.batches`. */
export interface DelimitedBatchOptions<Choices extends ColumnChoices> extends BatchOptions {
  /** As in `{ gene: 'text', depth: { column: 3, type: 'int' } }`. */
  columns: Choices;
}

type TypeOf<Choice> = Choice extends { type: infer Type } ? Type : Choice;

/** Rows as owned columns, which may be transferred to a worker. */
export interface DelimitedBatch<Choices extends ColumnChoices> {
  count: number;
  columns: { -readonly [Name in keyof Choices]: ColumnArrays[TypeOf<Choices[Name]> & ColumnType] };
}

const TYPES: ColumnType[] = ['int', 'int32', 'float', 'text'];

interface Chosen {
  name: string;
  key: ColumnKey | undefined;
  type: ColumnType;
  /** Known once a row has been read. */
  index: number;
  numbers: Float64Array<ArrayBuffer>;
  text: TextColumnBuilder | undefined;
}

export class DelimitedBatchBuilder implements BatchBuilder<DelimitedBatch<ColumnChoices>> {
  private readonly chosen: Chosen[];
  private count = 0;
  private isResolved = false;

  constructor(
    private readonly rows: TableRows,
    private readonly view: DelimitedRowView,
    choices: ColumnChoices,
  ) {
    if (typeof choices !== 'object' || choices === null || Array.isArray(choices)) {
      throw new TypeError(
        "columns must be an object, such as { gene: 'text', depth: { column: 3, type: 'int' } }",
      );
    }
    this.chosen = Object.entries(choices).map(([name, choice]) => {
      const { column: key, type } =
        typeof choice === 'string' ? { column: undefined, type: choice } : { ...choice };
      oneOf(`the type of ${name}`, type, TYPES);
      const text = type === 'text' ? new TextColumnBuilder(rows.feed.backend.kernels) : undefined;
      return { name, key, type, index: 0, numbers: new Float64Array(0), text };
    });
  }

  private resolve(): void {
    const { columns } = this.view;
    for (const column of this.chosen) {
      const { key, name } = column;
      column.index = columns.indexOf(key ?? (!columns.hasNames && /^\d+$/.test(name) ? Number(name) : name));
    }
    this.isResolved = true;
  }

  append(offered: number): number {
    const { rows, chosen } = this;
    if (!this.isResolved) this.resolve();
    // Transcoding can make text three times as long. One scan's rows always fit an empty batch.
    const most = LARGEST_COLUMN - 3 * (rows.to - rows.from);
    if (this.count > 0 && chosen.some(({ text }) => text && text.size > most)) return 0;
    // Numbers come first, as a bad one ends the batch before its row.
    let count = offered;
    for (const column of chosen) if (!column.text) count = this.appendNumbers(column, count);
    for (const { text, index } of chosen) if (text) this.appendText(text, index, count);
    this.count += count;
    return count;
  }

  /** Returns how many rows are good, and throws if the first is not. */
  private appendNumbers(column: Chosen, count: number): number {
    const { rows, count: filled } = this;
    const { index, type } = column;
    if (column.numbers.length < filled + count) {
      const larger = new Float64Array(Math.max(filled + count, 2 * column.numbers.length));
      larger.set(column.numbers);
      column.numbers = larger;
    }
    const { numbers } = column;
    const kind = type === 'float' ? 'float' : 'int';
    rows.feed.backend.kernels.parseIntegers(...rows.column(index, rows.next, count), numbers, filled, 1);
    for (let done = 0, row = rows.next; done < count; done++, row += rows.stride) {
      let value: number | undefined = numbers[filled + done];
      if (Number.isNaN(value) && kind === 'float')
        value = readDecimal(rows.bytes, rows.startOf(row, index), rows.endOf(row, index));
      if (Number.isNaN(value)) value = numberAt(kind, rows, row, index);
      if (value !== undefined && (type !== 'int32' || (value | 0) === value)) {
        numbers[filled + done] = value;
        continue;
      }
      if (done > 0) return done;
      const { columns } = this.view;
      const reason =
        value === undefined
          ? columns.whyNot(kind, index, rows.fieldText(row, index))
          : `${columns.describe(index)} does not fit 32 bits: ${value}; use the type 'int'`;
      throw rows.fault(row, 'INVALID_FIELD', reason);
    }
    return count;
  }

  private appendText(text: TextColumnBuilder, index: number, count: number): void {
    const { rows } = this;
    if (rows.isAscii()) text.gather(...rows.column(index, rows.next, count));
    // Arrow needs valid UTF-8, which such bytes may not be.
    else
      for (let done = 0; done < count; done++)
        text.push(rows.fieldText(rows.next + done * rows.stride, index));
  }

  finish(count: number): DelimitedBatch<ColumnChoices> {
    this.count = 0;
    const entries = this.chosen.map(({ name, type, numbers, text }) => {
      if (text) return [name, text.finish()];
      return [name, type === 'int32' ? new Int32Array(numbers.subarray(0, count)) : numbers.slice(0, count)];
    });
    return { count, columns: Object.fromEntries(entries) };
  }
}
