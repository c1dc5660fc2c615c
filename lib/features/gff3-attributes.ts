import { COMMA, EQUALS_SIGN, PERCENT_SIGN, SEMICOLON } from '../core/bytes.js';
import { decodeText } from '../core/text.js';
import { quote } from '../table/numbers.js';
import { type AttributeParser, addValues, findByte, keyAt, skipSpaces, trimmedEnd } from './attributes.js';

const HAS_COMMA = 1;
const HAS_PERCENT = 2;
/** What a byte says of the text that has it. */
const MARKS = new Uint8Array(256);
MARKS[COMMA] = HAS_COMMA;
MARKS[PERCENT_SIGN] = HAS_PERCENT;

/** One ASCII character, or bytes that may spell others together. */
const ESCAPES = /%[0-7][\da-f]|(?:%[89a-f][\da-f])+/gi;

function decodeRun(run: string): string {
  if (run[1] < '8') return String.fromCharCode(Number.parseInt(run.slice(1), 16));
  const bytes = Uint8Array.from(run.slice(1).split('%'), (digits) => Number.parseInt(digits, 16));
  return decodeText(bytes, 0, bytes.length);
}

/** Decodes `%XX` escapes, once. A `%` without two hex digits stays as it is. */
export function decodeEscapes(text: string): string {
  return text.includes('%') ? text.replace(ESCAPES, decodeRun) : text;
}

function notAnAttribute(piece: string): string {
  const hint = /^\S+ +"/.test(piece)
    ? 'this looks like GTF, so use GtfParser'
    : "a ';' inside a value is written %3B";
  return `expected an attribute as key=value, found ${quote(piece)}; ${hint}`;
}

/** `key=value,value;key=value`. */
export const parseGff3Attributes: AttributeParser = (text, bytes, base, target, only) => {
  const limit = base + text.length;
  for (let at = base; at < limit; at++) {
    const start = skipSpaces(bytes, at, limit);
    let marks = 0;
    for (at = start; at < limit; at++) {
      const byte = bytes[at];
      if (byte === EQUALS_SIGN || byte === SEMICOLON) break;
      marks |= MARKS[byte];
    }
    const hasValue = at < limit && bytes[at] === EQUALS_SIGN;
    if (at === start && !hasValue) continue;
    if (at === start || !hasValue)
      return notAnAttribute(text.slice(start - base, findByte(bytes, at, limit, SEMICOLON) - base));
    let key = keyAt(text, bytes, base, start, trimmedEnd(bytes, start, at));
    if (marks & HAS_PERCENT) key = decodeEscapes(key);
    const valueStart = ++at;
    for (marks = 0; at < limit; at++) {
      const byte = bytes[at];
      if (byte === SEMICOLON) break;
      marks |= MARKS[byte];
    }
    if (only !== undefined && key !== only) continue;
    const value = text.slice(valueStart - base, at - base);
    const values = marks & HAS_COMMA ? value.split(',') : [value];
    addValues(target, key, marks & HAS_PERCENT ? values.map(decodeEscapes) : values);
  }
  return undefined;
};
