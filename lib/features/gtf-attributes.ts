import { BACKSLASH, COMMA, EQUALS_SIGN, isBlank, NUMBER_SIGN, QUOTE, SEMICOLON } from '../core/bytes.js';
import { quote } from '../table/numbers.js';
import { OPEN_QUOTE } from '../table/quoting.js';
import {
  type AttributeFault,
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

/** After a quoted value only these may be bare: a word there is more likely a key whose `;` is missing. */
const NUMBER_OR_STRAND = /^(?:[-+.]|[-+]?\d[\d.]*(?:e[-+]?\d+)?)$/i;

/** The quote that ends the value which starts at `start`. One after a backslash does so only before a `;`. */
function closingQuote(bytes: Uint8Array, start: number, limit: number): number {
  let at = findByte(bytes, start, limit, QUOTE);
  while (at + 1 < limit && bytes[at - 1] === BACKSLASH && bytes[at + 1] !== SEMICOLON)
    at = findByte(bytes, at + 1, limit, QUOTE);
  return at;
}

function endsKey(byte: number): boolean {
  return isBlank(byte) || byte === SEMICOLON || byte === EQUALS_SIGN || byte === QUOTE;
}

function endsAttribute(bytes: Uint8Array, at: number, limit: number): boolean {
  return at === limit || bytes[at] === SEMICOLON || bytes[at] === NUMBER_SIGN;
}

function notAnAttribute(rest: string, looksLikeGff3: boolean): AttributeFault {
  let hint = looksLikeGff3 ? '; this looks like GFF3, so use Gff3Parser or FeatureParser' : '';
  if (rest.includes('\u00a0')) hint ||= '; it holds a no-break space, which parts nothing';
  if (rest.startsWith('"')) hint ||= `; ${OPEN_QUOTE}`;
  return invalid(`expected an attribute as key "value"; but found ${quote(rest)}${hint}`);
}

/**
 * Adds the values that follow a quoted one, from `from` on, each after blanks or a comma. It stops once there are
 * too many. Returns where the attribute ends, or -1 at anything that is no value.
 */
function readFurtherValues(
  text: string,
  bytes: Uint8Array,
  base: number,
  from: number,
  values: string[],
): number {
  const limit = base + text.length;
  for (let at = from; ; ) {
    let start = skipBlanks(bytes, at, limit);
    if (start < limit && bytes[start] === COMMA) start = skipBlanks(bytes, start + 1, limit);
    if (endsAttribute(bytes, start, limit) || values.length > MOST_VALUES) return start;
    if (start === at) return -1;
    if (bytes[start] === QUOTE) {
      at = closingQuote(bytes, start + 1, limit) + 1;
      if (at > limit) return -1;
      values.push(text.slice(start + 1 - base, at - 1 - base));
      continue;
    }
    for (at = start; at < limit && !isBlank(bytes[at]) && bytes[at] !== SEMICOLON && bytes[at] !== COMMA; )
      at++;
    const word = text.slice(start - base, at - base);
    if (!NUMBER_OR_STRAND.test(word)) return -1;
    values.push(word);
  }
}

/** `key "value"; key value; # comment`. */
export const parseGtfAttributes: AttributeParser = (text, bytes, base, target, only, listener) => {
  const limit = base + text.length;
  let room = MOST_VALUES;
  for (let end = base; end < limit; end++) {
    const start = skipBlanks(bytes, end, limit);
    end = start;
    if (start === limit || bytes[start] === NUMBER_SIGN) break;
    if (bytes[start] === SEMICOLON) continue;
    let keyEnd = start;
    while (keyEnd < limit && !endsKey(bytes[keyEnd])) keyEnd++;
    if (keyEnd - start > LONGEST_KEY) return TOO_LONG_KEY;
    let valueStart = skipBlanks(bytes, keyEnd, limit);
    const hasValue = valueStart < limit && bytes[valueStart] !== SEMICOLON;
    if (hasValue && valueStart === keyEnd)
      return notAnAttribute(text.slice(start - base), bytes[keyEnd] === EQUALS_SIGN);
    const key = keyAt(text, bytes, base, start, keyEnd);
    let valueEnd = valueStart;
    let values: string[] | undefined;
    if (!hasValue) {
      end = valueStart;
      values = [];
      const fault =
        listener.minds('noValue') && listener.meet('noValue', `the attribute ${quote(key)} has no value`);
      if (fault) return fault;
    } else if (bytes[valueStart] === QUOTE) {
      valueEnd = closingQuote(bytes, ++valueStart, limit);
      if (valueEnd === limit) return invalid(`the value of ${quote(key)} has no closing quote`);
      end = skipBlanks(bytes, valueEnd + 1, limit);
      if (!endsAttribute(bytes, end, limit)) {
        values = [text.slice(valueStart - base, valueEnd - base)];
        end = readFurtherValues(text, bytes, base, valueEnd + 1, values);
        if (end < 0) return notAnAttribute(text.slice(start - base), false);
        if (values.length > MOST_VALUES) return TOO_MANY_VALUES;
        const fault =
          listener.minds('severalValues') &&
          listener.meet('severalValues', `the attribute ${quote(key)} has several values`);
        if (fault) return fault;
      }
      if (bytes[end] === NUMBER_SIGN) end = limit;
    } else {
      end = findByte(bytes, valueStart, limit, SEMICOLON);
      valueEnd = trimmedEnd(bytes, valueStart, end);
      if (findByte(bytes, valueStart, end, QUOTE) < end)
        return notAnAttribute(text.slice(start - base), false);
    }
    if (only !== undefined && key !== only) continue;
    values ??= [text.slice(valueStart - base, valueEnd - base)];
    room -= values.length || 1;
    if (room < 0) return TOO_MANY_VALUES;
    addValues(target, key, values);
  }
  return undefined;
};
