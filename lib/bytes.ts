export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const PLUS = 0x2b;
export const SEMICOLON = 0x3b;
export const GREATER_THAN = 0x3e;
export const AT_SIGN = 0x40;
export const BACKTICK = 0x60;
export const TILDE = 0x7e;

export const NO_BYTES: Buffer = Buffer.alloc(0);

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** Where the text of the line that ends at `lineFeed` ends: before a CR, if it has one. */
export function textEnd(bytes: Uint8Array, lineStart: number, lineFeed: number): number {
  return lineFeed > lineStart && bytes[lineFeed - 1] === CARRIAGE_RETURN ? lineFeed - 1 : lineFeed;
}

/** V8 looks a method of `Buffer` up again at every call, which costs a third as much as a short search. */
const INDEX_OF = Buffer.prototype.indexOf;

/** The first LF in `bytes[start, end)`, or `end`. A window keeps an LF at its end, which bounds the search. */
export function findLineFeed(bytes: Buffer, start: number, end: number): number {
  const found = INDEX_OF.call(bytes, LINE_FEED, start);
  return found < 0 || found > end ? end : found;
}

/** Whether `length` bytes are the same in two places. For short runs it beats the call to `Buffer.compare`. */
export function sameBytes(
  one: Uint8Array,
  at: number,
  other: Uint8Array,
  otherAt: number,
  length: number,
): boolean {
  for (let index = 0; index < length; index++) {
    if (one[at + index] !== other[otherAt + index]) return false;
  }
  return true;
}

/** The same memory as a `Buffer`. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
