// The ninth column of GFF3 and GTF.
import { SPACE } from '../bytes.js';
import { decodeText } from '../text.js';
import { quote } from './numbers.js';

/** The values of each key, in an object without a prototype. */
export type Attributes = Record<string, string[]>;

/** Adds the attributes in `text` to `target`: all, or those of the key `only`. Says what is wrong, if anything. */
export type AttributeParser = (text: string, target: Attributes, only?: string) => string | undefined;

const KEY_SLOTS = 256;
const LONGEST_KEPT_KEY = 64;
const knownKeys: string[] = new Array(KEY_SLOTS).fill('');

/** `text[start, end)` as a property name. Files have few keys, and a name that V8 has seen is used far faster. */
function keyAt(text: string, start: number, end: number): string {
  const length = end - start;
  if (length > LONGEST_KEPT_KEY) return text.slice(start, end);
  const slot = (31 * length + 7 * text.charCodeAt(start) + text.charCodeAt(end - 1)) % KEY_SLOTS;
  const known = knownKeys[slot];
  let same = 0;
  if (known.length === length)
    while (same < length && known.charCodeAt(same) === text.charCodeAt(start + same)) same++;
  // A property's name is a copy, which does not hold on to the line.
  if (same < length) [knownKeys[slot]] = Object.keys({ [text.slice(start, end)]: 0 });
  return knownKeys[slot];
}

function add(target: Attributes, key: string, values: string[]): void {
  const earlier = target[key];
  if (earlier === undefined) target[key] = values;
  else for (const value of values) earlier.push(value);
}

function find(text: string, character: string, from: number): number {
  const at = text.indexOf(character, from);
  return at < 0 ? text.length : at;
}

function skipSpaces(text: string, from: number): number {
  let at = from;
  while (at < text.length && text.charCodeAt(at) === SPACE) at++;
  return at;
}

function trimmedEnd(text: string, start: number, end: number): number {
  let at = end;
  while (at > start && text.charCodeAt(at - 1) === SPACE) at--;
  return at;
}

/** Decodes `%XX` escapes, once. A `%` without two hex digits stays as it is. */
export function decodeEscapes(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text.replace(/%[\da-f]{2}(?:%[\da-f]{2}){0,4095}/gi, (run) => {
      const bytes = Buffer.from(run.replaceAll('%', ''), 'hex');
      return decodeText(bytes, 0, bytes.length);
    });
  }
}

/** `key=value,value;key=value`. */
export const parseGff3Attributes: AttributeParser = (text, target, only) => {
  // Each of these is searched for again only once it has been passed, which keeps the time linear.
  let comma = -1;
  let percent = -1;
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    start = skipSpaces(text, start);
    end = find(text, ';', start);
    if (end === start) continue;
    const equals = find(text, '=', start);
    if (equals >= end || equals === start) {
      const piece = text.slice(start, end);
      const hint = /^\S+ +"/.test(piece)
        ? 'this looks like GTF, so use GtfParser'
        : "a ';' inside a value is written %3B";
      return `expected an attribute as key=value, found ${quote(piece)}; ${hint}`;
    }
    if (percent < start) percent = find(text, '%', start);
    const rawKey = keyAt(text, start, trimmedEnd(text, start, equals));
    const key = percent < equals ? decodeEscapes(rawKey) : rawKey;
    if (only !== undefined && key !== only) continue;
    if (comma < equals) comma = find(text, ',', equals);
    const value = text.slice(equals + 1, end);
    const values = comma < end ? value.split(',') : [value];
    add(target, key, percent < end ? values.map(decodeEscapes) : values);
  }
  return undefined;
};

/** The quote that ends the value which starts at `start`. One after a backslash does so only before a `;`. */
function closingQuote(text: string, start: number): number {
  let at = find(text, '"', start);
  while (at + 1 < text.length && text[at - 1] === '\\' && text[at + 1] !== ';') at = find(text, '"', at + 1);
  return at;
}

/** `key "value"; key value; # comment`. */
export const parseGtfAttributes: AttributeParser = (text, target, only) => {
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    start = end = skipSpaces(text, start);
    if (start === text.length || text[start] === '#') break;
    if (text[start] === ';') continue;
    const keyEnd = find(text, ' ', start);
    const key = keyAt(text, start, keyEnd);
    let valueStart = skipSpaces(text, keyEnd);
    let valueEnd: number;
    let isSound = valueStart < text.length && !/[;="]/.test(key);
    if (text[valueStart] === '"') {
      valueEnd = closingQuote(text, ++valueStart);
      if (isSound && valueEnd === text.length) return `the value of ${quote(key)} has no closing quote`;
      end = skipSpaces(text, valueEnd + 1);
      if (text[end] === '#') end = text.length;
      isSound &&= end === text.length || text[end] === ';';
    } else {
      end = find(text, ';', valueStart);
      valueEnd = trimmedEnd(text, valueStart, end);
      isSound &&= !text.slice(valueStart, valueEnd).includes('"');
    }
    if (!isSound) {
      const hint = key.includes('=') ? '; this looks like GFF3, so use Gff3Parser' : '';
      return `expected an attribute as key "value"; but found ${quote(text.slice(start))}${hint}`;
    }
    if (only === undefined || key === only) add(target, key, [text.slice(valueStart, valueEnd)]);
  }
  return undefined;
};
