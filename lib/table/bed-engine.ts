import { ROW_START } from '../backend/sequence-kernels.js';
import { FIELDS } from '../backend/table-kernels.js';
import { SPACE, TAB } from '../core/bytes.js';
import { wholeNumber } from '../core/checks.js';
import type { LineWalker } from '../reader/line-walker.js';
import type { Input } from '../source/input.js';
import {
  BLOCK_COUNT,
  checkDisplayColumns,
  countStandardColumns,
  END,
  SCORE,
  START,
  STRAND,
  THICK_END,
  THICK_START,
} from './bed-columns.js';
import { type BedRecord, BedRowView, type BedView } from './bed-view.js';
import { checkInterval, checkName, checkScore, checkStrand, isPlainStrand } from './field-checks.js';
import { splitAt, splitAtBlanks } from './split.js';
import { type LineAction, maxFieldsOf, type TableOptions } from './table-engine.js';
import { classifyAnnotation, startsPlainly, TypedTableEngine } from './typed-table-engine.js';

/** The options of a `BedParser`. Its metadata are comments, and `track` and `browser` lines. */
export interface BedOptions extends TableOptions {
  /** The n of BEDn+m: 3 to 9, or 12. Default: up to six, and more where the first row fits BED's types. */
  standardColumns?: number;
  /** A row with more fields is an error. Default: 4096. */
  maxFields?: number;
}

const INTEGERS = [START, END, SCORE, THICK_START, THICK_END, BLOCK_COUNT];

/** The machinery of a `BedParser`. */
export class BedEngine extends TypedTableEngine<BedView, BedRecord> {
  readonly view: BedRowView;
  protected readonly format = 'BED';

  constructor(input: Input, options: BedOptions) {
    const standard = options?.standardColumns;
    const maxFields = maxFieldsOf(options);
    if (standard !== undefined && wholeNumber('standardColumns', standard, 3, 12) > 9 && standard < 12) {
      throw new RangeError(`standardColumns can't be ${standard}, as the three block columns go together`);
    }
    super(input, options);
    this.maxFields = maxFields;
    this.view = new BedRowView(this.cursor);
    this.view.standard = standard ?? 0;
    this.integers = INTEGERS;
  }

  protected classify(bytes: Uint8Array, start: number, end: number): LineAction {
    return classifyAnnotation(bytes, start, end);
  }

  protected override splitUpTo(line: LineWalker, most: number): number[] {
    if (this.delimiter === undefined) return splitAtBlanks(line, most);
    const bounds = splitAt(TAB, line, most);
    // A first row without a tab between its fields makes spaces the separator, once all of it has been seen.
    if (this.hasRows || bounds[1] < line.trimmedEnd || !(line.isTerminated || line.hasEnded)) return bounds;
    this.delimiter = undefined;
    return splitAtBlanks(line, most);
  }

  protected checkWidth(line: LineWalker, bounds: number[]): void {
    const least = this.view.standard || 3;
    this.checkSameWidth(
      line,
      bounds.length / 2,
      least,
      this.maxFields,
      `${least} or more fields between tabs or spaces`,
    );
  }

  protected override skipPlain(first: number): number {
    const { bytes, table, numbers, stride, scanned } = this.cursor;
    const { standard } = this.view;
    if (standard > THICK_START) return first;
    let row = first;
    for (; row < scanned; row += stride) {
      if (!startsPlainly(bytes, table[row + ROW_START]) || bytes[table[row + stride - 1] - 1] === SPACE)
        break;
      if (!(numbers[row + START] <= numbers[row + END])) break;
      if (standard > SCORE && !(numbers[row + SCORE] >= 0)) break;
      if (standard <= STRAND) continue;
      const strand = row + FIELDS + 2 * STRAND;
      if (table[strand + 1] - table[strand] !== 1 || !isPlainStrand(bytes[table[strand]])) break;
    }
    return row;
  }

  protected check(row: number): string | undefined {
    const { cursor, view } = this;
    const reason = checkName(cursor, row, 'chrom') ?? checkInterval(cursor, row, START);
    if (reason !== undefined) {
      const mayBeHeader = !this.hasRows && /^[a-z]/i.test(cursor.fieldText(row, START));
      return mayBeHeader ? `${reason}; if this line is a title or a header, start it with '#'` : reason;
    }
    if (!this.hasRows) {
      view.standard ||= countStandardColumns(cursor, row);
      this.integers = INTEGERS.filter((column) => column < view.standard);
    }
    const { standard } = view;
    const optional =
      (standard > SCORE ? checkScore(cursor, row, SCORE) : undefined) ??
      (standard > STRAND ? checkStrand(cursor, row, STRAND, false) : undefined) ??
      (standard > THICK_START ? checkDisplayColumns(cursor, row, standard) : undefined);
    return (
      optional &&
      `${optional}; if the file has columns of its own here, set standardColumns below ${standard}`
    );
  }
}
