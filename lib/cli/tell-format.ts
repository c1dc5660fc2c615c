// Which parser `seqlane validate` should give a file to. The parser then has the last word.
import { asciiText } from '../core/text.js';
import { LineIterator } from '../reader/line-iterator.js';
import type { SyncInput } from '../source/input.js';
import { withoutCompression } from './input.js';

/** `sequences` and `features` leave the choice between their formats to the parser. */
export type Family = 'sequences' | 'features' | 'bed' | 'fai' | 'tsv' | 'csv';

const LOOKED_AT = 4096;
const SEQUENCE_START = /^[>@;]/;
/** VCF would pass as a table, which would say nothing of whether it is valid VCF. */
const FOREIGN = '##fileformat=';
const NO_ROW = /^\s*(?:$|#|(?:track|browser)\s+\D)/;

/** The first that a row fits. A broken row often still fits, so that its parser can say what is wrong. */
const ROWS: [Family, RegExp][] = [
  ['features', /^[^\t]+\t[^\t]*\t[^\t]*[^\t\d][^\t]*\t\d+\t\d+\t[^\t]*\t[-+.?]\t/],
  ['bed', /^\S+[\t ]+\d+[\t ]+\d+(?:\s|$)/],
  ['tsv', /\t/],
  ['csv', /,/],
];

/** A table under one of these names is held to that format, as any row at all makes a valid TSV. */
const NAMES: [Family, RegExp][] = [
  ['features', /\.(?:gff3?|gtf)$/i],
  ['bed', /\.(?:bed|bedgraph|bedpe|narrowpeak|broadpeak)$/i],
  ['fai', /\.fai$/i],
  ['sequences', /\.(?:f[aq]|fast[aq]|fna|faa|fxpp)$/i],
];

/** An index also fits BED, but its line widths give it away. */
function isIndexRow(row: string): boolean {
  const [, bases, width] = /^[^\t]+\t\d+\t\d+\t(\d+)\t(\d+)(?:\t\d+)?$/.exec(row) ?? [];
  return [1, 2].includes(Number(width) - Number(bases));
}

/** The first line that is no comment, or only the start of a header. Undefined if there is none. */
function firstRow(lines: LineIterator): string | undefined {
  while (lines.hasMore()) {
    const first = asciiText(lines.peek(1), 0, 1);
    if (SEQUENCE_START.test(first)) return first;
    const bytes = lines.nextLine() as Uint8Array;
    const line = asciiText(bytes, 0, Math.min(bytes.length, LOOKED_AT));
    if (line.startsWith('##gff-version') || line.startsWith(FOREIGN) || !NO_ROW.test(line)) return line;
  }
  return undefined;
}

/** Reads the start of `input`. What fits no table goes to the sequence parser, which names many other kinds of file. */
export function tellFamily(input: SyncInput, name: string): Family {
  const lines = new LineIterator(input, { growthEnabled: true, threads: 1, onWarning() {} });
  const named = NAMES.find(([, extension]) => extension.test(withoutCompression(name)))?.[0];
  try {
    const row = firstRow(lines);
    if (row === undefined) return named ?? 'tsv';
    if (SEQUENCE_START.test(row) || row.startsWith(FOREIGN)) return 'sequences';
    if (row.startsWith('##gff-version')) return 'features';
    const told = ROWS.find(([, shape]) => shape.test(row))?.[0];
    if (told === 'features') return told;
    if (told === 'bed') return named === 'fai' || (named !== 'bed' && isIndexRow(row)) ? 'fai' : 'bed';
    return named ?? told ?? 'sequences';
  } finally {
    lines.close();
  }
}
