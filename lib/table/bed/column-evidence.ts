import { COMMA, DOT, ZERO } from '../../core/bytes.js';
import { checkInterval, isPlainStrand } from '../field-checks.js';
import type { TableRows } from '../table-rows.js';
import { tidyRow } from '../tidy.js';
import {
  ALL_COLUMNS,
  BLOCK_COUNT,
  BLOCK_SIZES,
  BLOCK_STARTS,
  checkBlockOrder,
  checkType,
  END,
  ITEM_RGB,
  isThickWithin,
  isThickZero,
  listLength,
  SCORE,
  START,
  STRAND,
  THICK_END,
  THICK_START,
} from './bed-columns.js';

/**
 * Works out from a sample of rows how many columns are BED's own. Up to the strand, it is enough that every row
 * has the right type. After it, plain numbers could be anything, so the rows must also show what they are.
 */
export class ColumnEvidence {
  /** How many columns have the right type in every row, and why the next has not. */
  private fitting: number;
  private misfit: string | undefined;
  private hasBlocks = false;
  private hasTriple = false;
  /** Whether a colour is `0` or `.`, and whether one is another number, which is more likely a count. */
  private hasNoColor = false;
  private hasNumberColor = false;
  /** The rows that have a likely thick part, less those with an unlikely one. */
  private thickVotes = 0;

  constructor(private readonly fields: number) {
    this.fitting = fields >= ALL_COLUMNS ? ALL_COLUMNS : Math.min(fields, BLOCK_COUNT);
  }

  /** Returns false for a row without an interval, which tells nothing. */
  add(rows: TableRows, row: number): boolean {
    const { numbers } = rows;
    const isPlainToStrand =
      numbers[row + START] <= numbers[row + END] &&
      numbers[row + SCORE] >= 0 &&
      (this.fields <= STRAND || isPlainStrand(rows.soleByte(row, STRAND)));
    if (isPlainToStrand && this.fields <= THICK_START) return true;
    tidyRow(rows, row, -1);
    if (checkInterval(rows, row, START) !== undefined) return false;
    for (let column = SCORE; column < this.fitting && column <= BLOCK_COUNT; column++) {
      const reason = checkType(rows, row, column);
      if (reason === undefined) continue;
      this.fitting = column;
      this.misfit = reason;
    }
    if (this.fields > THICK_START) this.weigh(rows, row);
    return true;
  }

  private weigh(rows: TableRows, row: number): void {
    const { fields, fitting } = this;
    const { numbers } = rows;
    const hasEnd = fields > THICK_END;
    const isNumeric = (column: number) => /^\d/.test(rows.fieldText(row, column));
    const hasCommas = (column: number) =>
      listLength(rows, row, column) > 0 && rows.fieldBytes(row, column).includes(COMMA);
    if (!isThickZero(rows, row, hasEnd)) {
      const sharesAnEnd =
        (numbers[row + THICK_START] > 0 && numbers[row + THICK_START] === numbers[row + START]) ||
        (hasEnd &&
          numbers[row + THICK_END] === numbers[row + END] &&
          numbers[row + THICK_START] >= numbers[row + START]);
      this.thickVotes += sharesAnEnd || isThickWithin(rows, row, hasEnd) ? 1 : -1;
    }
    if (fields <= ITEM_RGB) return;
    const colors = listLength(rows, row, ITEM_RGB);
    const byte = rows.soleByte(row, ITEM_RGB);
    if (byte === ZERO || byte === DOT) this.hasNoColor = true;
    else this.hasNumberColor ||= colors === 1;
    this.hasTriple ||= colors === 3 && isNumeric(THICK_START) && isNumeric(THICK_END);
    if (fields < ALL_COLUMNS || this.hasBlocks) return;
    this.hasBlocks =
      (fitting === ALL_COLUMNS && checkBlockOrder(rows, row) === undefined) ||
      (hasCommas(BLOCK_SIZES) &&
        hasCommas(BLOCK_STARTS) &&
        [THICK_START, THICK_END, BLOCK_COUNT].every(isNumeric));
  }

  /** The columns that the file surely means to be standard, whether or not they fit. */
  private get claimed(): number {
    if (this.hasBlocks) return ALL_COLUMNS;
    return this.hasTriple ? ITEM_RGB + 1 : Math.min(this.fields, THICK_START);
  }

  /** How many columns are standard. Under `validate`, a claimed column that does not fit stays, to be an error. */
  standardColumns(validate: boolean): number {
    const { fields, fitting, claimed } = this;
    let shown = Math.min(fitting, THICK_START);
    if (fields === THICK_END && fitting === fields && this.thickVotes > 0) shown = fields;
    if (fitting > THICK_END && (this.thickVotes > 0 || this.hasBlocks)) {
      const hasColor = fitting > ITEM_RGB && (this.hasBlocks || (this.hasNoColor && !this.hasNumberColor));
      shown = hasColor ? ITEM_RGB + 1 : ITEM_RGB;
    }
    return validate || claimed <= fitting ? Math.max(claimed, shown) : shown;
  }

  /** Why fewer columns are standard than a user would expect, if so. */
  get surprise(): string | undefined {
    return this.fitting < this.claimed ? this.misfit : undefined;
  }
}
