// The kinds of field that the formats share. A check completes the row's numbers, or says what is wrong.

import { DOT, MINUS, PLUS, QUESTION_MARK } from '../core/bytes.js';
import { readDigits } from '../core/digits.js';
import { floatOf, integerOf, notANumber, notAnInteger, quote, readDecimal } from './numbers.js';
import type { TableRows } from './table-rows.js';

/** `?` is GFF3's mark for a strand that matters but is not known. */
export type Strand = '+' | '-' | '?';

const ASTERISK = 0x2a;
const LETTER_A = 0x41;
const LETTER_N = 0x4e;

/** Whether the field is `.`, or empty. */
export function isMissing(rows: TableRows, row: number, column: number): boolean {
  return rows.soleByte(row, column) === DOT || rows.startOf(row, column) === rows.endOf(row, column);
}

/** Whether the field is R's `NA`. */
export function isNotAvailable(rows: TableRows, row: number, column: number): boolean {
  const start = rows.startOf(row, column);
  return (
    rows.endOf(row, column) === start + 2 &&
    rows.bytes[start] === LETTER_N &&
    rows.bytes[start + 1] === LETTER_A
  );
}

/** For a field that says "none" in another way than `.`. */
export function checkOtherwiseMissing(
  rows: TableRows,
  row: number,
  column: number,
  name: string,
): string | undefined {
  if (!rows.leniency.minds('missingValue')) return undefined;
  return `${name} is ${quote(rows.fieldText(row, column))}, where the format has '.'`;
}

export function checkName(rows: TableRows, row: number, name: string): string | undefined {
  return rows.startOf(row, 0) === rows.endOf(row, 0) ? `${name} is empty` : undefined;
}

/** An integer from 0 to 2^53. */
export function checkCount(rows: TableRows, row: number, column: number, name: string): string | undefined {
  return rows.numbers[row + column] >= 0 ? undefined : parseCount(rows, row, column, name);
}

function parseCount(rows: TableRows, row: number, column: number, name: string): string | undefined {
  // The kernel saw the field before it was tidied, if at all.
  rows.numbers[row + column] = readDigits(rows.bytes, rows.startOf(row, column), rows.endOf(row, column));
  if (rows.numbers[row + column] >= 0) return undefined;
  const text = rows.fieldText(row, column);
  const value = integerOf(text);
  if (value === undefined) return notAnInteger(name, text);
  if (value < 0) return `${name} is negative: ${value}`;
  rows.numbers[row + column] = value;
  return undefined;
}

/** A start in `column`, and an end in the next that is not before it. */
export function checkInterval(rows: TableRows, row: number, column: number): string | undefined {
  const { numbers } = rows;
  const at = row + column;
  if (numbers[at] <= numbers[at + 1]) return undefined;
  const reason = checkCount(rows, row, column, 'start') ?? checkCount(rows, row, column + 1, 'end');
  if (reason !== undefined || numbers[at] <= numbers[at + 1]) return reason;
  return `start ${numbers[at]} is after end ${numbers[at + 1]}`;
}

/** Any number. A missing one stays NaN. */
export function checkScore(rows: TableRows, row: number, column: number): string | undefined {
  if (rows.numbers[row + column] >= 0 || isMissing(rows, row, column)) return undefined;
  let value: number | undefined = readDecimal(rows.bytes, rows.startOf(row, column), rows.endOf(row, column));
  if (Number.isNaN(value)) {
    if (isNotAvailable(rows, row, column)) return checkOtherwiseMissing(rows, row, column, 'score');
    value = floatOf(rows.fieldText(row, column));
  }
  if (value === undefined) return notANumber('score', rows.fieldText(row, column));
  rows.numbers[row + column] = value;
  return undefined;
}

export function scoreOf(rows: TableRows, row: number, column: number): number | null {
  const score = rows.numbers[row + column];
  return Number.isNaN(score) ? null : score;
}

/** Whether it is `+`, `-` or `.`. They come in no order that a processor could predict, so no branch parts them. */
export function isPlainStrand(byte: number): boolean {
  return (byte - PLUS) >>> 0 <= DOT - PLUS && byte !== PLUS + 1;
}

export function checkStrand(
  rows: TableRows,
  row: number,
  column: number,
  allowsUnknown: boolean,
): string | undefined {
  const byte = rows.soleByte(row, column);
  if (isPlainStrand(byte)) return undefined;
  if (isMissing(rows, row, column) || (allowsUnknown && byte === QUESTION_MARK)) return undefined;
  if (byte === ASTERISK || isNotAvailable(rows, row, column))
    return checkOtherwiseMissing(rows, row, column, 'strand');
  return `strand is not '+', '-'${allowsUnknown ? ", '?'" : ''} or '.': ${quote(rows.fieldText(row, column))}`;
}

export function strandOf(rows: TableRows, row: number, column: number): Strand | null {
  const byte = rows.soleByte(row, column);
  if (byte === PLUS) return '+';
  if (byte === MINUS) return '-';
  return byte === QUESTION_MARK ? '?' : null;
}
