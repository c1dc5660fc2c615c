// What the ninth columns of GFF3 and GTF share.
import { allocate, SPACE, sameBytes } from '../core/bytes.js';

/** The values of each key, in an object without a prototype. */
export type Attributes = Record<string, string[]>;

/**
 * Adds the attributes in `text` to `target`: all, or those of the key `only`. Says what is wrong, if anything.
 * Bytes are far quicker to search than a string, so `bytes[base + i]` stands for `text[i]`. It is the same
 * character where that is ASCII, and `NOT_ASCII` elsewhere.
 */
export type AttributeParser = (
  text: string,
  bytes: Uint8Array,
  base: number,
  target: Attributes,
  only?: string,
) => string | undefined;

const NOT_ASCII = 0xff;

/** Bytes that stand for a text that is not all ASCII. */
export function bytesFor(text: string): Uint8Array {
  const bytes = allocate(text.length);
  for (let at = 0; at < text.length; at++)
    bytes[at] = text.charCodeAt(at) < 0x80 ? text.charCodeAt(at) : NOT_ASCII;
  return bytes;
}

const SLOT_BITS = 10;
const SLOTS = 1 << SLOT_BITS;
const LONGEST_KEY = 64;
const keys: string[] = new Array(SLOTS).fill('');
const keyBytes = new Uint8Array(SLOTS * LONGEST_KEY);

/** The key at `bytes[start, end)`. Files have few keys, and a property name that V8 has seen is used far faster. */
export function keyAt(text: string, bytes: Uint8Array, base: number, start: number, end: number): string {
  const length = end - start;
  const sample =
    length + (bytes[start] << 8) + (bytes[end - 1] << 16) + (bytes[Math.max(start, end - 2)] << 24);
  const slot = Math.imul(sample, 0x9e3779b1) >>> (32 - SLOT_BITS);
  if (keys[slot].length === length && sameBytes(bytes, start, keyBytes, slot * LONGEST_KEY, length))
    return keys[slot];
  const key = text.slice(start - base, end - base);
  const spelling = bytes.subarray(start, end);
  if (length > LONGEST_KEY || spelling.includes(NOT_ASCII)) return key;
  keyBytes.set(spelling, slot * LONGEST_KEY);
  // A property's name is a copy, which does not hold on to the line.
  [keys[slot]] = Object.keys({ [key]: 0 });
  return keys[slot];
}

export function addValues(target: Attributes, key: string, values: string[]): void {
  const earlier = target[key];
  if (earlier === undefined) target[key] = values;
  else for (const value of values) earlier.push(value);
}

/** The first `byte` in `bytes[start, end)`, or `end`. */
export function findByte(bytes: Uint8Array, start: number, end: number, byte: number): number {
  let at = start;
  while (at < end && bytes[at] !== byte) at++;
  return at;
}

export function skipSpaces(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === SPACE) at++;
  return at;
}

export function trimmedEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && bytes[at - 1] === SPACE) at--;
  return at;
}
