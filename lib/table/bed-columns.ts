// BED's columns past the sixth: which of them a file has, and what they may hold.
import { COMMA } from '../core/bytes.js';
import { readDigits } from '../core/digits.js';
import { checkCount, isMissing } from './field-checks.js';
import { quote } from './numbers.js';
import type { TableRows } from './table-rows.js';

export const START = 1;
export const END = 2;
export const NAME = 3;
export const SCORE = 4;
export const STRAND = 5;
export const THICK_START = 6;
export const THICK_END = 7;
export const ITEM_RGB = 8;
export const BLOCK_COUNT = 9;
const BLOCK_SIZES = 10;
const BLOCK_STARTS = 11;

/** One block, such as an exon. As in the file, `start` counts from the feature's start. */
export interface BedBlock {
  start: number;
  size: number;
}

/** Red, green and blue, each from 0 to 255. */
export type BedColor = [red: number, green: number, blue: number];

/** Whole numbers between commas, of which one may end the list. */
function listOf(rows: TableRows, row: number, column: number): number[] | undefined {
  const { bytes } = rows;
  const end = rows.endOf(row, column);
  const list: number[] = [];
  for (let at = rows.startOf(row, column); at < end; at++) {
    const start = at;
    while (at < end && bytes[at] !== COMMA) at++;
    const value = readDigits(bytes, start, at);
    if (Number.isNaN(value)) return undefined;
    list.push(value);
  }
  return list;
}

/** `r,g,b`, or all three packed into one number, as the usual `0` is. Undefined for anything else. */
export function colorOf(rows: TableRows, row: number): BedColor | null | undefined {
  if (isMissing(rows, row, ITEM_RGB)) return null;
  const list = listOf(rows, row, ITEM_RGB) ?? [];
  const [packed] = list;
  if (list.length === 1 && packed < 2 ** 24) return [packed >> 16, (packed >> 8) & 255, packed & 255];
  return list.length === 3 && Math.max(...list) <= 255 ? (list as BedColor) : undefined;
}

/** The blocks of a row that has been checked. */
export function blocksOf(rows: TableRows, row: number): BedBlock[] {
  const sizes = listOf(rows, row, BLOCK_SIZES) ?? [];
  return (listOf(rows, row, BLOCK_STARTS) ?? []).map((start, index) => ({ start, size: sizes[index] }));
}

function checkBlocks(rows: TableRows, row: number): string | undefined {
  const reason = checkCount(rows, row, BLOCK_COUNT, 'blockCount');
  if (reason !== undefined) return reason;
  const count = rows.numbers[row + BLOCK_COUNT];
  const sizes = listOf(rows, row, BLOCK_SIZES);
  const starts = listOf(rows, row, BLOCK_STARTS);
  if (!sizes || !starts) {
    const text = quote(rows.fieldText(row, sizes ? BLOCK_STARTS : BLOCK_SIZES));
    return `${sizes ? 'blockStarts' : 'blockSizes'} is not a list of integers: ${text}`;
  }
  if (sizes.length !== count || starts.length !== count) {
    return `blockCount is ${count}, but there are ${sizes.length} blockSizes and ${starts.length} blockStarts`;
  }
  let end = 0;
  for (let index = 0; index < count; index++) {
    if (starts[index] < end) return `block ${index + 1} starts before block ${index} ends`;
    end = starts[index] + sizes[index];
  }
  const length = rows.numbers[row + END] - rows.numbers[row + START];
  if (starts[0] === 0 && end === length) return undefined;
  return `the blocks run from ${starts[0] ?? 0} to ${end}, but should span the feature, from 0 to ${length}`;
}

function checkThickPart(rows: TableRows, row: number, hasEnd: boolean): string | undefined {
  const reason =
    checkCount(rows, row, THICK_START, 'thickStart') ??
    (hasEnd ? checkCount(rows, row, THICK_END, 'thickEnd') : undefined);
  if (reason !== undefined) return reason;
  const { numbers } = rows;
  const start = numbers[row + THICK_START];
  const end = numbers[row + (hasEnd ? THICK_END : END)];
  if (numbers[row + START] <= start && start <= end && end <= numbers[row + END]) return undefined;
  // Many tools write two zeros for a feature that has no thick part.
  if (start === 0 && end === 0) return undefined;
  return `thickStart ${start} to thickEnd ${end} is not within the feature, ${numbers[row + START]} to ${numbers[row + END]}`;
}

/** Checks the standard columns past the sixth, of `standard` in all. */
export function checkDisplayColumns(rows: TableRows, row: number, standard: number): string | undefined {
  const reason = checkThickPart(rows, row, standard > THICK_END);
  if (reason !== undefined || standard <= ITEM_RGB) return reason;
  if (colorOf(rows, row) === undefined) {
    return `itemRgb is not 0 or three numbers up to 255: ${quote(rows.fieldText(row, ITEM_RGB))}`;
  }
  return standard > BLOCK_COUNT ? checkBlocks(rows, row) : undefined;
}

/**
 * How many of the first row's columns are standard. Lists with commas in the right places are BED's own, even
 * if their values are wrong. Plain numbers could be anything, so they must also make sense.
 */
export function countStandardColumns(rows: TableRows, row: number): number {
  const { fields } = rows;
  if (fields <= THICK_START) return fields;
  const texts = rows.fieldTexts(row, THICK_START);
  const match = (...patterns: RegExp[]) =>
    patterns.every((pattern, index) => pattern.test(texts[index] ?? ''));
  const makeSense = (count: number) => fields >= count && checkDisplayColumns(rows, row, count) === undefined;
  const number = /^\d[\d.e+]*$/;
  const list = /^\d+,[\d,]*$/;
  if (match(number, number, /^/, /^\d+$/, list, list) || makeSense(12)) return 12;
  if (match(number, number, /^\d+,\d+,\d+$/) || (match(number, number, /^[0.]$/) && makeSense(9))) return 9;
  if (makeSense(8)) return 8;
  return fields === 7 && makeSense(7) ? 7 : 6;
}
