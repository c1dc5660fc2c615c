// What BEDv1 asks of a row beyond what is needed to read it. Only `validate` checks this.
import { quote } from '../numbers.js';
import type { TableRows } from '../table-rows.js';
import {
  BLOCK_COUNT,
  END,
  ITEM_RGB,
  NAME,
  SCORE,
  START,
  STRAND,
  THICK_END,
  THICK_START,
} from './bed-columns.js';

const DIGITS = /^\d+$/;

/** A column, its pattern, and what to say of a field that does not match. */
const RULES: [number, RegExp, string][] = [
  // BEDv1 has only letters, digits and '_', which would refuse the accessions of every public assembly.
  [0, /^[!-~]{1,255}$/, 'chrom is not 1 to 255 ASCII characters without spaces'],
  [START, DIGITS, 'start is not plain digits'],
  [END, DIGITS, 'end is not plain digits'],
  [NAME, /^[ -~]{1,255}$/, 'name is not 1 to 255 printable ASCII characters'],
  [SCORE, /^0{0,8}(?:\d{1,3}|1000)$/, 'score is not an integer from 0 to 1000'],
  [STRAND, /^[-+.]$/, "strand is not '+', '-' or '.'"],
  [THICK_START, DIGITS, 'thickStart is not plain digits'],
  [THICK_END, DIGITS, 'thickEnd is not plain digits'],
  [ITEM_RGB, /^(?:0|\d+,\d+,\d+)$/, 'itemRgb is not 0 or three numbers up to 255'],
  [BLOCK_COUNT, DIGITS, 'blockCount is not plain digits'],
];

/** Says which rule a row with `standard` columns breaks, if any. */
export function checkSpecification(rows: TableRows, row: number, standard: number): string | undefined {
  const fields = rows.fieldTexts(row);
  const broken = RULES.find(([column, pattern]) => column < standard && !pattern.test(fields[column]));
  if (broken) return `${broken[2]}: ${quote(fields[broken[0]])}`;
  const column = fields.findIndex((field, index) => index >= standard && /[^ -~]/.test(field));
  return column < 0 ? undefined : `field ${column + 1} is not printable ASCII: ${quote(fields[column])}`;
}
