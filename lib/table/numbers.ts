// Numbers in fields. The functions over bytes take the usual spellings quickly, and give NaN for all others.
// The functions over text decide what a number is.
import { DOT } from '../core/bytes.js';
import { LARGEST_EXACT, readDigits } from '../core/digits.js';

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;
const MISSING = ['', 'NA', 'N/A', '#N/A'];

/** The number that up to 15 digits and a point spell, or NaN. One division of exact values rounds correctly. */
export function readDecimal(bytes: Uint8Array, start: number, end: number): number {
  let point = start;
  while (point < end && bytes[point] !== DOT) point++;
  const whole = readDigits(bytes, start, point);
  if (point === end) return whole;
  if (end - start > 16) return Number.NaN;
  const scale = POWERS_OF_TEN[end - point - 1];
  return (whole * scale + readDigits(bytes, point + 1, end)) / scale;
}

/** The integer, if the text is one and a double holds it exactly. */
export function integerOf(text: string): number | undefined {
  if (!INTEGER.test(text)) return undefined;
  const value = Number(text) + 0;
  return Number.isSafeInteger(value) || (Math.abs(value) === LARGEST_EXACT && text.endsWith('2'))
    ? value
    : undefined;
}

/** A decimal number, with or without an exponent, or `nan` or `inf` in any case. */
export function floatOf(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  return NOT_FINITE.test(text) ? Number(text.replace(/inf.*/i, 'Infinity')) : undefined;
}

/** A cell of a table as a float. R's and spreadsheets' marks for a missing value are NaN. */
export function cellFloatOf(text: string): number | undefined {
  return floatOf(text) ?? (MISSING.includes(text) ? Number.NaN : undefined);
}

/** Text as it appears in a message. */
export function quote(text: string): string {
  return text.length > 40 ? `${JSON.stringify(text.slice(0, 40))}...` : JSON.stringify(text);
}

/** Why `integerOf` refused the text of the field called `name`. */
export function notAnInteger(name: string, text: string): string {
  if (INTEGER.test(text)) return `${name} is beyond 2^53, so it can't be held exactly: ${quote(text)}`;
  if (/^\d{1,3}(?:[,.'\s]\d{3}){1,6}$/.test(text))
    return `${name} is not an integer: ${quote(text)}; if that is a thousands separator, save the file without it`;
  if (/^\d+\.0+$/.test(text))
    return `${name} is not an integer: ${quote(text)}; write it without a decimal point`;
  if (!DECIMAL.test(text) || !/e/i.test(text)) return `${name} is not an integer: ${quote(text)}`;
  return `${name} is not an integer: ${quote(text)} is scientific notation; write it in full (in R, options(scipen = 999))`;
}

/** Why `floatOf` refused the text of the field called `name`. */
export function notANumber(name: string, text: string): string {
  const hint = /^[+-]?\d+,\d+$/.test(text) ? '; numbers take a decimal point, and no comma' : '';
  return `${name} is not a number: ${quote(text)}${hint}`;
}
