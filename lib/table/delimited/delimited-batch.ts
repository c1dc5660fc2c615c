import { oneOf } from '../../core/checks.js';
import { host } from '../../core/host.js';
import type { BatchBuilder, BatchOptions } from '../../reader/batching.js';
import { MOST_EXPANSION } from '../../reader/scanned-rows.js';
import { type TextColumn, TextColumnBuilder } from '../../reader/text-column.js';
import { readDecimal } from '../numbers.js';
import type { TableRows } from '../table-rows.js';
import type { ColumnKey } from './column-names.js';
import { type DelimitedRowView, numberAt } from './delimited-row.js';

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
/** The bytes of a number, or of a text's offset. */
const ENTRY_SIZES = { int: 8, int32: 4, float: 8, text: 4 };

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
  /** Only the chosen columns count. */
  readonly isBounded = true;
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
    const { chosen } = this;
    if (!this.isResolved) this.resolve();
    // Numbers come first, as a bad one ends the batch before its row.
    let count = this.countFitting(offered);
    if (count === 0) return 0;
    for (const column of chosen) if (!column.text) count = this.appendNumbers(column, count);
    for (const { text, index } of chosen) if (text) this.appendText(text, index, count);
    this.count += count;
    return count;
  }

  /** How many of the rows keep the batch's arrays within `maxCapacity` bytes. An empty batch takes any one row. */
  private countFitting(offered: number): number {
    const { rows, chosen } = this;
    const texts = chosen.filter(({ text }) => text);
    const rowSize = chosen.reduce((size, { type }) => size + ENTRY_SIZES[type], 0);
    let room = rows.feed.maxCapacity - this.count * rowSize;
    for (const { text } of texts) room -= (text?.size ?? 0) + ENTRY_SIZES.text;
    if (offered * rowSize + texts.length * rows.mostBytes() <= room) return offered;
    for (let count = 0, row = rows.next; count < offered; count++, row += rows.stride) {
      room -= rowSize;
      for (const { index } of texts) {
        const field = rows.span(rows.startOf(row, index), rows.endOf(row, index));
        room -= rows.isAscii() || host.isUtf8(field) ? field.length : MOST_EXPANSION * field.length;
      }
      if (room < 0) return this.count + count > 0 ? count : 1;
    }
    return offered;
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
    if (rows.isAscii() && !rows.hasEscapes) text.gather(...rows.column(index, rows.next, count));
    // Arrow needs valid UTF-8, which such bytes may not be.
    else
      for (let done = 0; done < count; done++)
        text.push(rows.fieldText(rows.next + done * rows.stride, index));
  }

  finish(count: number): DelimitedBatch<ColumnChoices> {
    this.count = 0;
    const entries = this.chosen.map(({ name, type, numbers, text }) => {
      if (text) return [name, text.finish(count)];
      return [name, type === 'int32' ? new Int32Array(numbers.subarray(0, count)) : numbers.slice(0, count)];
    });
    return { count, columns: Object.fromEntries(entries) };
  }
}
