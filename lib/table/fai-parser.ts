import { isBlank } from '../core/bytes.js';
import type { LineWalker } from '../reader/line-walker.js';
import { Parser } from '../reader/record-reader.js';
import type { Input } from '../source/input.js';
import type { ReaderOptions } from '../source/reader-options.js';
import { checkCount } from './field-checks.js';
import type { LineAction } from './table-engine.js';
import { type TableLine, TableView } from './table-view.js';
import { trimLine } from './tidy.js';
import { TypedTableEngine } from './typed-table-engine.js';

/** One sequence in the index of a FASTA or FASTQ file. Offsets count decompressed bytes. */
export interface FaiRecord {
  name: string;
  /** The number of bases. */
  length: number;
  /** Where the first base is. */
  offset: number;
  /** The bases on each line. */
  lineBases: number;
  /** The bytes on each line, its ending included. */
  lineWidth: number;
  /** Where the first quality value is. Absent for FASTA. */
  qualityOffset?: number;
}

/** The reader's current entry. One view is reused, so it is valid only until the reader advances. */
export interface FaiView extends Readonly<FaiRecord>, TableLine {
  /** An owned copy. */
  toRecord(): FaiRecord;
}

const COLUMNS = ['name', 'length', 'offset', 'lineBases', 'lineWidth', 'qualityOffset'];

class FaiRowView extends TableView<FaiRecord> implements FaiView {
  private number(column: number): number {
    return this.rows.numbers[this.rows.current() + column];
  }

  get name(): string {
    return this.rows.fieldText(this.rows.current(), 0);
  }

  get length(): number {
    return this.number(1);
  }

  get offset(): number {
    return this.number(2);
  }

  get lineBases(): number {
    return this.number(3);
  }

  get lineWidth(): number {
    return this.number(4);
  }

  get qualityOffset(): number | undefined {
    const value = this.number(5);
    return this.rows.fields === COLUMNS.length ? value : undefined;
  }

  toRecord(): FaiRecord {
    const { name, length, offset, lineBases, lineWidth, qualityOffset } = this;
    if (qualityOffset === undefined) return { name, length, offset, lineBases, lineWidth };
    return { name, length, offset, lineBases, lineWidth, qualityOffset };
  }
}

class FaiEngine extends TypedTableEngine<FaiView, FaiRecord> {
  readonly view: FaiView = new FaiRowView(this.cursor);
  protected readonly format = 'a .fai index';

  /** A name may start with any character, so there are no comments. */
  protected classify(bytes: Uint8Array, start: number, end: number): LineAction {
    let at = start;
    while (at < end && isBlank(bytes[at])) at++;
    return at === end ? 'skip' : 'yield';
  }

  protected fieldsOf(line: LineWalker): number[] {
    const { cursor } = this;
    const bounds = this.split(line);
    const found = bounds.length / 2;
    if (!this.hasRows) {
      if (found < 5 || found > 6) throw this.widthFault(line, found, '5 or 6 fields between tabs', found < 5);
      cursor.setFields(found);
      this.integers = [1, 2, 3, 4, 5].slice(0, found - 1);
    }
    if (found === cursor.fields) return bounds;
    throw this.widthFault(line, found, `${cursor.fields} fields, as in the first row`, found < cursor.fields);
  }

  protected check(row: number): string | undefined {
    const { cursor } = this;
    trimLine(cursor, row);
    for (const column of this.integers) {
      const reason = checkCount(cursor, row, column, COLUMNS[column]);
      if (reason !== undefined) return reason;
    }
    const { numbers } = cursor;
    const lineBases = numbers[row + 3];
    if (lineBases > numbers[row + 4])
      return `lineBases ${lineBases} is more than lineWidth ${numbers[row + 4]}`;
    return lineBases === 0 && numbers[row + 1] > 0
      ? 'lineBases is 0, but the sequence is not empty'
      : undefined;
  }
}

/** Reads a `.fai` index: five columns for FASTA, six for FASTQ. */
export class FaiParser extends Parser<FaiView, FaiRecord> {
  constructor(input: Input, options: ReaderOptions = {}) {
    super(new FaiEngine(input, options));
  }
}
