import { BACKSLASH, EQUALS_SIGN, NUMBER_SIGN, QUOTE, SEMICOLON, SPACE } from '../core/bytes.js';
import { quote } from '../table/numbers.js';
import { type AttributeParser, addValues, findByte, keyAt, skipSpaces, trimmedEnd } from './attributes.js';

/** The quote that ends the value which starts at `start`. One after a backslash does so only before a `;`. */
function closingQuote(bytes: Uint8Array, start: number, limit: number): number {
  let at = findByte(bytes, start, limit, QUOTE);
  while (at + 1 < limit && bytes[at - 1] === BACKSLASH && bytes[at + 1] !== SEMICOLON)
    at = findByte(bytes, at + 1, limit, QUOTE);
  return at;
}

function endsKey(byte: number): boolean {
  return byte === SPACE || byte === SEMICOLON || byte === EQUALS_SIGN || byte === QUOTE;
}

/** `key "value"; key value; # comment`. */
export const parseGtfAttributes: AttributeParser = (text, bytes, base, target, only) => {
  const limit = base + text.length;
  for (let end = base; end < limit; end++) {
    const start = skipSpaces(bytes, end, limit);
    end = start;
    if (start === limit || bytes[start] === NUMBER_SIGN) break;
    if (bytes[start] === SEMICOLON) continue;
    let keyEnd = start;
    while (keyEnd < limit && !endsKey(bytes[keyEnd])) keyEnd++;
    let valueStart = skipSpaces(bytes, keyEnd, limit);
    let valueEnd: number;
    let isSound = keyEnd < valueStart && valueStart < limit;
    if (isSound && bytes[valueStart] === QUOTE) {
      valueEnd = closingQuote(bytes, ++valueStart, limit);
      if (valueEnd === limit)
        return `the value of ${quote(text.slice(start - base, keyEnd - base))} has no closing quote`;
      end = skipSpaces(bytes, valueEnd + 1, limit);
      if (bytes[end] === NUMBER_SIGN) end = limit;
      isSound = end === limit || bytes[end] === SEMICOLON;
    } else {
      end = findByte(bytes, valueStart, limit, SEMICOLON);
      valueEnd = trimmedEnd(bytes, valueStart, end);
      isSound &&= findByte(bytes, valueStart, end, QUOTE) === end;
    }
    if (!isSound) {
      const hint =
        keyEnd < limit && bytes[keyEnd] === EQUALS_SIGN ? '; this looks like GFF3, so use Gff3Parser' : '';
      return `expected an attribute as key "value"; but found ${quote(text.slice(start - base))}${hint}`;
    }
    const key = keyAt(text, bytes, base, start, keyEnd);
    if (only === undefined || key === only)
      addValues(target, key, [text.slice(valueStart - base, valueEnd - base)]);
  }
  return undefined;
};
