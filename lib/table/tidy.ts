// What spreadsheets, R and `cat` leave around a row's fields. It is dropped by moving the fields' bounds, so the
// line stays as it is.
import { FIELDS, MARK_START } from '../backend/table-kernels.js';
import { QUOTE, SPACE } from '../core/bytes.js';
import { excerpt } from '../core/text.js';
import { isUnclosed, PLAINLY_QUOTED, quotingOf } from './quoting.js';
import type { TableRows } from './table-rows.js';

const MARK_LENGTH = 3;
export const STRAY_MARK = 'the line starts with a byte-order mark, as where files were joined';

/** Whether UTF-8's byte-order mark starts at `at`. */
export function isByteOrderMark(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === MARK_START && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
}

/** Where a line that starts at `at` goes on after its byte-order mark, if it has one. */
export function afterMark(bytes: Uint8Array, at: number): number {
  return isByteOrderMark(bytes, at) ? at + MARK_LENGTH : at;
}

/** Whether the field whose bounds are at `table[field]` surely has no quotes or spaces around it. */
export function isTidy(bytes: Uint8Array, table: Int32Array, field: number): boolean {
  return bytes[table[field]] > QUOTE && bytes[table[field + 1] - 1] > QUOTE;
}

/** Spaces at the end of a line are not data. */
export function trimLine({ bytes, table, stride }: TableRows, row: number): void {
  const last = row + stride - 1;
  while (table[last] > table[last - 1] && bytes[table[last] - 1] === SPACE) table[last]--;
}

function describe({ bytes, table }: TableRows, row: number, field: number, what: string): string {
  return `field ${(field - row) / 2} ${what}: ${excerpt(bytes, table[field], table[field + 1])}`;
}

function dropPadding(rows: TableRows, row: number, field: number): string | undefined {
  const { bytes, table } = rows;
  let start = table[field];
  let end = table[field + 1];
  if (start === end || (bytes[start] !== SPACE && bytes[end - 1] !== SPACE)) return undefined;
  if (rows.leniency.minds('padding')) return describe(rows, row, field, 'is padded with spaces');
  while (start < end && bytes[start] === SPACE) start++;
  while (start < end && bytes[end - 1] === SPACE) end--;
  table[field] = start;
  table[field + 1] = end;
  return undefined;
}

/** Moves a field's bounds inside its quotes. `quoting` is what `quotingOf` said of it. */
function dropQuotes(rows: TableRows, field: number, quoting: number): void {
  rows.table[field]++;
  rows.table[field + 1]--;
  rows.hasEscapes ||= quoting !== PLAINLY_QUOTED;
}

/** Drops the quotes around whole fields. Returns false if one is left open. May be called again. */
export function unquoteRow(rows: TableRows, row: number): boolean {
  const { bytes, table } = rows;
  for (let field = row + FIELDS; field < row + rows.stride; field += 2) {
    const start = table[field];
    const end = table[field + 1];
    if (bytes[start] !== QUOTE || bytes[end] === QUOTE) continue;
    const quoting = quotingOf(bytes, start, end);
    if (quoting) dropQuotes(rows, field, quoting);
    else if (isUnclosed(bytes, start, end)) return false;
  }
  return true;
}

/**
 * Tidies a row of BED, GFF3 or GTF, or says which quirk the reader minds. It may be called again. Spaces mean
 * nothing at the start of the column `loose`, and are left there.
 */
export function tidyRow(rows: TableRows, row: number, loose: number): string | undefined {
  const { bytes, table, leniency } = rows;
  if (isByteOrderMark(bytes, table[row + FIELDS])) {
    if (leniency.minds('byteOrderMark')) return STRAY_MARK;
    table[row + FIELDS] += MARK_LENGTH;
  }
  if (bytes[table[row + rows.stride - 1]] !== QUOTE) trimLine(rows, row);
  for (let field = row + FIELDS, column = 0; column < rows.fields; field += 2, column++) {
    if (isTidy(bytes, table, field)) continue;
    if (bytes[table[field + 1]] !== QUOTE) {
      const padded = column === loose ? undefined : dropPadding(rows, row, field);
      if (padded !== undefined) return padded;
      const quoting = quotingOf(bytes, table[field], table[field + 1]);
      if (!quoting) continue;
      if (leniency.minds('quotes')) return describe(rows, row, field, 'is in quotes');
      dropQuotes(rows, field, quoting);
    }
    // R pads text before it quotes it. A field with escapes must still end at its closing quote.
    const padded = rows.isEscaped(table[field], table[field + 1]) ? undefined : dropPadding(rows, row, field);
    if (padded !== undefined) return padded;
  }
  return undefined;
}
