// BED's columns, and what those from the fifth on may hold.
import { COMMA } from '../../core/bytes.js';
import { readDigits } from '../../core/digits.js';
import { checkCount, checkScore, checkStrand, isMissing } from '../field-checks.js';
import { quote } from '../numbers.js';
import type { TableRows } from '../table-rows.js';

export const START = 1;
export const END = 2;
export const NAME = 3;
export const SCORE = 4;
export const STRAND = 5;
export const THICK_START = 6;
export const THICK_END = 7;
export const ITEM_RGB = 8;
export const BLOCK_COUNT = 9;
export const BLOCK_SIZES = 10;
export const BLOCK_STARTS = 11;
export const ALL_COLUMNS = 12;

/** The columns that are parsed a table at a time. */
export const INTEGERS = [START, END, SCORE, THICK_START, THICK_END, BLOCK_COUNT];
/** As objects, blocks take many times the room of their text. */
export const MOST_BLOCKS = 2 ** 18;

/** One block, such as an exon. As in the file, `start` counts from the feature's start. */
export interface BedBlock {
  start: number;
  size: number;
}

/** Red, green and blue, each from 0 to 255. */
export type BedColor = [red: number, green: number, blue: number];

/** Walks over a field of whole numbers between commas, of which one may end the list, without making an array. */
class NumberList {
  private readonly bytes: Uint8Array;
  private at: number;
  private readonly end: number;

  constructor(rows: TableRows, row: number, column: number) {
    this.bytes = rows.bytes;
    this.at = rows.startOf(row, column);
    this.end = rows.endOf(row, column);
  }

  get hasMore(): boolean {
    return this.at < this.end;
  }

  /** NaN for anything but a number. */
  next(): number {
    const { bytes, at: start, end } = this;
    let at = start;
    while (at < end && bytes[at] !== COMMA) at++;
    this.at = at + 1;
    return readDigits(bytes, start, at);
  }
}

/** How many numbers the field lists, or -1 if it is no such list. */
export function listLength(rows: TableRows, row: number, column: number): number {
  let length = 0;
  for (const list = new NumberList(rows, row, column); list.hasMore; length++) {
    if (Number.isNaN(list.next())) return -1;
  }
  return length;
}

/** `r,g,b`, or all three packed into one number, as the usual `0` is. Undefined for anything else. */
export function colorOf(rows: TableRows, row: number): BedColor | null | undefined {
  if (isMissing(rows, row, ITEM_RGB)) return null;
  const list = new NumberList(rows, row, ITEM_RGB);
  const first = list.next();
  if (!list.hasMore) return first < 2 ** 24 ? [first >> 16, (first >> 8) & 255, first & 255] : undefined;
  const color: BedColor = [first, list.next(), list.next()];
  return !list.hasMore && Math.max(color[0], color[1], color[2]) <= 255 ? color : undefined;
}

/** The blocks of a row that has been checked. */
export function blocksOf(rows: TableRows, row: number): BedBlock[] {
  const count = rows.numbers[row + BLOCK_COUNT];
  if (count > MOST_BLOCKS)
    throw rows.fault(row, 'LIMIT_EXCEEDED', `the row has ${count} blocks, and the limit is ${MOST_BLOCKS}`);
  const sizes = new NumberList(rows, row, BLOCK_SIZES);
  const starts = new NumberList(rows, row, BLOCK_STARTS);
  const blocks: BedBlock[] = [];
  while (starts.hasMore) blocks.push({ start: starts.next(), size: sizes.next() });
  return blocks;
}

function checkBlockLists(rows: TableRows, row: number): string | undefined {
  const reason = checkCount(rows, row, BLOCK_COUNT, 'blockCount');
  if (reason !== undefined) return reason;
  const count = rows.numbers[row + BLOCK_COUNT];
  const sizes = listLength(rows, row, BLOCK_SIZES);
  const starts = listLength(rows, row, BLOCK_STARTS);
  if (sizes === count && starts === count) return undefined;
  if (sizes >= 0 && starts >= 0)
    return `blockCount is ${count}, but there are ${sizes} blockSizes and ${starts} blockStarts`;
  const text = quote(rows.fieldText(row, sizes < 0 ? BLOCK_SIZES : BLOCK_STARTS));
  return `${sizes < 0 ? 'blockSizes' : 'blockStarts'} is not a list of integers: ${text}`;
}

/** Says why a column, from the score to `BLOCK_COUNT` with its lists, can't be read as BED's own. */
export function checkType(rows: TableRows, row: number, column: number): string | undefined {
  if (column === SCORE) return checkScore(rows, row, SCORE);
  if (column === STRAND) return checkStrand(rows, row, STRAND, false);
  if (column <= THICK_END)
    return checkCount(rows, row, column, column === THICK_END ? 'thickEnd' : 'thickStart');
  if (column === BLOCK_COUNT) return checkBlockLists(rows, row);
  if (colorOf(rows, row) !== undefined) return undefined;
  return `itemRgb is not 0 or three numbers up to 255: ${quote(rows.fieldText(row, ITEM_RGB))}`;
}

/** Says which rule the blocks break, given that their types are right. */
export function checkBlockOrder(rows: TableRows, row: number): string | undefined {
  const sizes = new NumberList(rows, row, BLOCK_SIZES);
  const starts = new NumberList(rows, row, BLOCK_STARTS);
  let first = -1;
  let end = 0;
  for (let index = 0; starts.hasMore; index++) {
    const start = starts.next();
    if (start < end) return `block ${index + 1} starts before block ${index} ends`;
    if (index === 0) first = start;
    end = start + sizes.next();
  }
  if (first < 0) return 'blockCount is 0';
  const length = rows.numbers[row + END] - rows.numbers[row + START];
  if (first === 0 && end === length) return undefined;
  return `the blocks run from ${first} to ${end}, but should span the feature, from 0 to ${length}`;
}

/** Whether the thick part lies within the feature. Without a `thickEnd` it runs to the feature's end. */
export function isThickWithin({ numbers }: TableRows, row: number, hasEnd: boolean): boolean {
  const start = numbers[row + THICK_START];
  const end = numbers[row + (hasEnd ? THICK_END : END)];
  return numbers[row + START] <= start && start <= end && end <= numbers[row + END];
}

/** Many tools write zeros for a feature that has no thick part. */
export function isThickZero({ numbers }: TableRows, row: number, hasEnd: boolean): boolean {
  return numbers[row + THICK_START] === 0 && (!hasEnd || numbers[row + THICK_END] === 0);
}

/** Checks how the thick part and the blocks lie, in a row with `standard` columns of the right types. */
export function checkGeometry(rows: TableRows, row: number, standard: number): string | undefined {
  const { numbers, leniency } = rows;
  const hasEnd = standard > THICK_END;
  const isSound =
    isThickWithin(rows, row, hasEnd) || (leniency.mode !== 'strict' && isThickZero(rows, row, hasEnd));
  if (!isSound && leniency.minds('thickPart')) {
    const part = `thickStart ${numbers[row + THICK_START]}${hasEnd ? ` to thickEnd ${numbers[row + THICK_END]}` : ''}`;
    return `${part} is not within the feature, ${numbers[row + START]} to ${numbers[row + END]}`;
  }
  const reason = standard > BLOCK_COUNT ? checkBlockOrder(rows, row) : undefined;
  return reason !== undefined && leniency.minds('blocks') ? reason : undefined;
}
