import type { Figures } from '../stats/figures.js';
import { alignColumns } from './output.js';

/** Those of seqkit. Other figures are whole numbers. */
const DECIMALS: Record<string, number> = {
  avg_len: 1,
  Q1: 1,
  Q2: 1,
  Q3: 1,
  'Q20(%)': 2,
  'Q30(%)': 2,
  AvgQual: 2,
  'GC(%)': 2,
};
const TEXT_COLUMNS = 3;

/** A tab or a line break in a file's name would forge a column or a row. */
function escapeText(text: string): string {
  return text.replace(/[\t\n\r]/g, (character) => JSON.stringify(character).slice(1, -1));
}

/** By hand, as loading `Intl` takes longer than reading a small file. */
function forPeople(fixed: string): string {
  return String(Number(fixed)).replace(/\B(?=(\d{3})+(\.|$))/g, ',');
}

function cellsOf(rows: Figures[], style: (fixed: string) => string): string[][] {
  const cell = ([name, value]: [string, string | number]) =>
    typeof value === 'string' ? escapeText(value) : style(value.toFixed(DECIMALS[name] ?? 0));
  return [Object.keys(rows[0]), ...rows.map((row) => Object.entries(row).map(cell))];
}

/** A table for people, with thousands separated. */
export function alignedTable(rows: Figures[]): string {
  return alignColumns(cellsOf(rows, forPeople), TEXT_COLUMNS);
}

/** A spreadsheet would run such a name, also from inside quotes. With `./` it names the same file. */
function defused(row: Figures): Figures {
  return row.file !== '-' && /^[ "]*[=+@-]/.test(row.file) ? { ...row, file: `./${row.file}` } : row;
}

/** A table for programs, with tabs between the cells. */
export function tabularTable(rows: Figures[]): string {
  return cellsOf(rows.map(defused), (fixed) => fixed)
    .map((cells) => `${cells.join('\t')}\n`)
    .join('');
}
