import { COMMA, EQUALS_SIGN, PERCENT_SIGN, QUOTE, SEMICOLON } from '../core/bytes.js';
import { quote } from '../table/numbers.js';
import {
  type AttributeParser,
  addValues,
  findByte,
  invalid,
  keyAt,
  LONGEST_KEY,
  MOST_VALUES,
  skipBlanks,
  TOO_LONG_KEY,
  TOO_MANY_VALUES,
  trimmedEnd,
} from './attributes.js';
import { decodeEscapes } from './gff3-escapes.js';

const HAS_COMMA = 1;
const HAS_PERCENT = 2;
const HAS_QUOTE = 4;
/** What a byte says of the text that has it. */
const MARKS = new Uint8Array(256);
MARKS[COMMA] = HAS_COMMA;
MARKS[PERCENT_SIGN] = HAS_PERCENT;
MARKS[QUOTE] = HAS_QUOTE;

const GTF_PIECE = /^[^\s"]+ +"/;

function notAnAttribute(piece: string): string {
  return `expected an attribute as key=value, found ${quote(piece)}`;
}

/** `key=value,value;key=value`. */
export const parseGff3Attributes: AttributeParser = (text, bytes, base, target, only, listener) => {
  const limit = base + text.length;
  let room = MOST_VALUES;
  let hasPairs = false;
  for (let at = base; at < limit; at++) {
    const start = skipBlanks(bytes, at, limit);
    let marks = 0;
    for (at = start; at < limit; at++) {
      const byte = bytes[at];
      if (byte === EQUALS_SIGN || byte === SEMICOLON) break;
      marks |= MARKS[byte];
    }
    const hasValue = at < limit && bytes[at] === EQUALS_SIGN;
    if (at === start && !hasValue) continue;
    if (at - start > LONGEST_KEY) return TOO_LONG_KEY;
    if (at === start || !hasValue || marks & HAS_QUOTE) {
      const piece = text.slice(start - base, findByte(bytes, at, limit, SEMICOLON) - base);
      if (at === start) return invalid(notAnAttribute(piece));
      if (!hasPairs && GTF_PIECE.test(text.slice(start - base, at - base)))
        return invalid(`${notAnAttribute(piece)}; this looks like GTF, so use GtfParser or FeatureParser`);
      if (!hasValue && listener.minds('noValue')) {
        const fault = listener.meet(
          'noValue',
          `${notAnAttribute(piece)} (a ';' inside a value is written %3B)`,
        );
        if (fault) return fault;
      }
    }
    hasPairs ||= hasValue;
    let key = keyAt(text, bytes, base, start, trimmedEnd(bytes, start, at));
    if (marks & HAS_PERCENT) key = decodeEscapes(key);
    const valueStart = hasValue ? ++at : at;
    for (marks = 0; at < limit; at++) {
      const byte = bytes[at];
      if (byte === SEMICOLON) break;
      marks |= MARKS[byte];
    }
    if (only !== undefined && key !== only) continue;
    const value = text.slice(valueStart - base, at - base);
    const values = marks & HAS_COMMA ? splitValues(value, room) : hasValue ? [value] : [];
    room -= values.length || 1;
    if (room < 0) return TOO_MANY_VALUES;
    addValues(target, key, marks & HAS_PERCENT ? values.map(decodeEscapes) : values);
  }
  return undefined;
};

/** The text between commas, in at most one more part than there is `room` for. */
function splitValues(value: string, room: number): string[] {
  const values: string[] = [];
  let start = 0;
  for (
    let comma = value.indexOf(',');
    comma >= 0 && values.length < room;
    comma = value.indexOf(',', start)
  ) {
    values.push(value.slice(start, comma));
    start = comma + 1;
  }
  values.push(value.slice(start));
  return values;
}
