import { ZERO } from '../core/bytes.js';
import { checkOtherwiseMissing, isMissing, isNotAvailable } from '../table/field-checks.js';
import { quote } from '../table/numbers.js';
import type { TableRows } from '../table/table-rows.js';

export const SEQID = 0;
export const SOURCE = 1;
export const TYPE = 2;
export const START = 3;
export const END = 4;
export const SCORE = 5;
export const STRAND = 6;
export const PHASE = 7;
export const ATTRIBUTES = 8;
export const COLUMNS = 9;

/** The two formats that have these columns. */
export type FeatureFormat = 'gff3' | 'gtf';

export function phaseOf(rows: TableRows, row: number): 0 | 1 | 2 | null {
  const digit = rows.soleByte(row, PHASE) - ZERO;
  return digit === 0 || digit === 1 || digit === 2 ? digit : null;
}

export function checkPhase(rows: TableRows, row: number): string | undefined {
  if (phaseOf(rows, row) !== null || isMissing(rows, row, PHASE)) return undefined;
  if (isNotAvailable(rows, row, PHASE)) return checkOtherwiseMissing(rows, row, PHASE, 'phase');
  return `phase is not 0, 1, 2 or '.': ${quote(rows.fieldText(row, PHASE))}`;
}
