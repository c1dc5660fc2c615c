// What the ninth columns of GFF3 and GTF share.
import { allocate, isBlank, sameBytes } from '../core/bytes.js';
import type { Quirk } from '../table/leniency.js';

/** The values of each key, in an object without a prototype. */
export type Attributes = Record<string, string[]>;

/** What is wrong with a row's attributes. */
export interface AttributeFault {
  code: string;
  reason: string;
}

/** A parser tells this of a quirk that it `minds`, and gives up if it gets a fault back. */
export interface QuirkListener {
  minds(quirk: Quirk): boolean;
  meet(quirk: Quirk, reason: string): AttributeFault | undefined;
}

/** Each value is a string and each key an array, which take many times the room of their text. */
export const MOST_VALUES = 2 ** 18;
/** A key is copied to the heap, where a long value need not be. */
export const LONGEST_KEY = 65536;
export const TOO_MANY_VALUES: AttributeFault = {
  code: 'LIMIT_EXCEEDED',
  reason: `the row has more than ${MOST_VALUES} attribute values, the limit`,
};
export const TOO_LONG_KEY: AttributeFault = {
  code: 'LIMIT_EXCEEDED',
  reason: `an attribute's key has more than ${LONGEST_KEY} characters, the limit`,
};

export function invalid(reason: string): AttributeFault {
  return { code: 'INVALID_ATTRIBUTE', reason };
}

export function emptyAttributes(): Attributes {
  // `Object.create(null)` would give a hash table, which is slower to fill and far slower to loop over.
  return Object.setPrototypeOf({}, null);
}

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
  only: string | undefined,
  listener: QuirkListener,
) => AttributeFault | undefined;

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
const SLOT_SIZE = 64;
const keys: string[] = new Array(SLOTS).fill('');
const keyBytes = new Uint8Array(SLOTS * SLOT_SIZE);

/** The key at `bytes[start, end)`. Files have few keys, and a property name that V8 has seen is used far faster. */
export function keyAt(text: string, bytes: Uint8Array, base: number, start: number, end: number): string {
  const length = end - start;
  const sample =
    length + (bytes[start] << 8) + (bytes[end - 1] << 16) + (bytes[Math.max(start, end - 2)] << 24);
  const slot = Math.imul(sample, 0x9e3779b1) >>> (32 - SLOT_BITS);
  if (keys[slot].length === length && sameBytes(bytes, start, keyBytes, slot * SLOT_SIZE, length))
    return keys[slot];
  const key = text.slice(start - base, end - base);
  const spelling = bytes.subarray(start, end);
  if (length > SLOT_SIZE || spelling.includes(NOT_ASCII)) return key;
  keyBytes.set(spelling, slot * SLOT_SIZE);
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

export function skipBlanks(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isBlank(bytes[at])) at++;
  return at;
}

export function trimmedEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && isBlank(bytes[at - 1])) at--;
  return at;
}
