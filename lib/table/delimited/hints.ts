// What may be wrong with a table that reads, but not as its user expects.
import { COMMA, SEMICOLON, TAB } from '../../core/bytes.js';
import { type LineText, lineHolds } from '../split.js';

const LIKELY_DELIMITERS = new Map([
  [TAB, "tabs; if so, set delimiter to '\\t'"],
  [SEMICOLON, "semicolons; if so, set delimiter to ';'"],
  [COMMA, "commas; if so, set delimiter to ','"],
]);

export const SKIP_TITLE = 'if that is a title, skip it with a policy';
export const QUOTED_HEADER =
  "the header's names are in quotes, which stay in the text unless you set unquote";
export const PADDED_TITLE =
  'the header has text in its first field only, so it may be a title above the real header; if so, skip it with a policy';

/** The delimiters that a line of one field may really have, the likeliest first. */
export function likelyDelimiters(line: LineText): number[] {
  return [...LIKELY_DELIMITERS.keys()].filter((byte) => lineHolds(line, byte));
}

export function suggestDelimiter(byte: number): string {
  return `the table reads as one column, but looks separated by ${LIKELY_DELIMITERS.get(byte)}`;
}

export function isPaddedTitle(names: readonly string[]): boolean {
  return names.length > 1 && names.every((name, index) => (name === '') === index > 0);
}

/** For a first row that has `surplus` more fields than the header. */
export function suggestRowNames(surplus: number, isSet: boolean): string | undefined {
  if (surplus === -1 && isSet) return 'the header names every column, so leave out rowNames';
  return surplus === 1 && !isSet
    ? 'if the header has no name for the first column, as R writes it, set rowNames'
    : undefined;
}
