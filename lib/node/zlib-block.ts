// node:zlib can't stream synchronously, but it can inflate one deflate block (RFC 1951) as a stream of its own:
// moved to the start of a byte, marked as the last, and with the content before it as the dictionary. It tells
// the byte in which the block ends. The bit is found from the block's own end code.
import type { InflatedBlock } from '../codec/fallback/libraries.js';
import { allocate, NO_BYTES } from '../core/bytes.js';

const BlockType = { stored: 0, fixed: 1, dynamic: 2, invalid: 3 };
const END_SYMBOL = 256;
const LONGEST_CODE = 15;
/** The order in which a block's header gives the lengths of the code for its code lengths. */
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** A block of more content is left to a decoder that streams. */
const MAX_CONTENT = 4 * 1024 * 1024;

/** Inflates a whole raw stream from the start of `deflated`. Gives nothing if it is unsound, cut or too large. */
export type InflateWhole = (
  deflated: Uint8Array,
  options: { chunkSize: number; maxOutputLength: number; dictionary?: Uint8Array },
) => { content: Uint8Array; used: number } | undefined;

/** `count` bits, up to 16, from bit `at` on. */
function bitsAt(bytes: Uint8Array, at: number, count: number): number {
  const index = at >> 3;
  return (
    ((bytes[index] | (bytes[index + 1] << 8) | (bytes[index + 2] << 16)) >> (at & 7)) & ((1 << count) - 1)
  );
}

/** The canonical code of a symbol, in the order in which its bits are stored. */
function codeOf(lengths: number[], symbol: number): number {
  const length = lengths[symbol];
  let code = 0;
  for (let other = 0; other < lengths.length; other++) {
    const otherLength = lengths[other];
    const comesFirst = otherLength < length || (otherLength === length && other < symbol);
    if (otherLength > 0 && comesFirst) code += 1 << (length - otherLength);
  }
  let reversed = 0;
  for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
  return reversed;
}

/** The code lengths of the literals, the end and the match lengths, from the header of a sound dynamic block. */
function codeLengths(block: Uint8Array): number[] {
  let at = 17;
  const read = (count: number) => {
    at += count;
    return bitsAt(block, at - count, count);
  };
  const headerLengths: number[] = Array(LENGTH_ORDER.length).fill(0);
  for (const symbol of LENGTH_ORDER.slice(0, bitsAt(block, 13, 4) + 4)) headerLengths[symbol] = read(3);
  const symbols = new Uint8Array(128);
  for (const [symbol, length] of headerLengths.entries()) {
    if (length === 0) continue;
    for (let bits = codeOf(headerLengths, symbol); bits < 128; bits += 1 << length) symbols[bits] = symbol;
  }

  const count = bitsAt(block, 3, 5) + END_SYMBOL + 1;
  const lengths: number[] = [];
  while (lengths.length < count) {
    const symbol = symbols[bitsAt(block, at, 7)];
    at += headerLengths[symbol];
    const length = symbol <= LONGEST_CODE ? symbol : symbol === 16 ? lengths[lengths.length - 1] : 0;
    let repeats = symbol <= LONGEST_CODE ? 1 : symbol === 18 ? 11 + read(7) : 3 + read(symbol - 14);
    while (repeats-- > 0 && lengths.length < count) lengths.push(length);
  }
  return lengths;
}

/** False only if no sound block can start at bit `at`. */
function mayStartBlock(deflated: Uint8Array, at: number): boolean {
  const sizesAt = (at + 10) & ~7;
  if (sizesAt + 32 > 8 * deflated.length) return true;
  const type = bitsAt(deflated, at + 1, 2);
  if (type !== BlockType.stored) return type !== BlockType.invalid;
  return (bitsAt(deflated, sizesAt, 16) ^ bitsAt(deflated, sizesAt + 16, 16)) === 0xffff;
}

/** Where in its last byte a block of `used` bytes could end, the latest first: wherever its end code does. */
function possibleEnds(block: Uint8Array, used: number): number[] {
  const lengths = bitsAt(block, 1, 2) === BlockType.dynamic ? codeLengths(block) : undefined;
  const [code, length] = lengths ? [codeOf(lengths, END_SYMBOL), lengths[END_SYMBOL]] : [0, 7];
  const ends = [0, 1, 2, 3, 4, 5, 6, 7].map((unused) => 8 * used - unused);
  return ends.filter((end) => bitsAt(block, end - length, length) === code);
}

let aligned = NO_BYTES;

/** The whole bytes from `bit` on. Borrowed: valid until the next call. */
function align(deflated: Uint8Array, bit: number): Uint8Array {
  const size = deflated.length - Math.sign(bit);
  if (aligned.length < size) aligned = allocate(2 * size);
  const target = aligned.subarray(0, size);
  if (bit === 0) {
    target.set(deflated);
    return target;
  }
  const from = new DataView(deflated.buffer, deflated.byteOffset, deflated.length);
  const to = new DataView(target.buffer);
  let at = 0;
  for (; at + 4 <= size; at += 4) {
    to.setInt32(at, (from.getInt32(at, true) >>> bit) | (deflated[at + 4] << (32 - bit)), true);
  }
  for (; at < size; at++) target[at] = bitsAt(deflated, 8 * at + bit, 8);
  return target;
}

function storedBlock(deflated: Uint8Array, bit: number, isLast: boolean): InflatedBlock | undefined {
  const start = ((bit + 10) >> 3) + 4;
  const end = start + bitsAt(deflated, 8 * (start - 4), 16);
  if (end > deflated.length || !mayStartBlock(deflated, bit)) return undefined;
  return { content: deflated.slice(start, end), end: 8 * end, isLast };
}

/** See `Libraries.inflateBlock`. */
export function inflateBlock(
  inflate: InflateWhole,
  deflated: Uint8Array,
  bit: number,
  history: Uint8Array,
): InflatedBlock | undefined {
  if (deflated.length < 2) return undefined;
  const isLast = bitsAt(deflated, bit, 1) === 1;
  if (bitsAt(deflated, bit + 1, 2) === BlockType.stored) return storedBlock(deflated, bit, isLast);
  // pigz fills up a byte with empty blocks.
  if (bitsAt(deflated, bit + 1, 9) === BlockType.fixed && bit + 10 <= 8 * deflated.length) {
    return { content: NO_BYTES, end: bit + 10, isLast };
  }
  const block = align(deflated, bit);
  block[0] |= 1;
  const sizes = { chunkSize: Math.max(4 * block.length, 1024), maxOutputLength: MAX_CONTENT };
  const options = history.length > 0 ? { ...sizes, dictionary: history } : sizes;
  const inflated = inflate(block, options);
  if (!inflated) return undefined;

  // An end code of all ones may seem to end earlier too. Then only a change of the bit in question tells.
  const ends = possibleEnds(block, inflated.used).filter(
    (end, index) => index === 0 || isLast || mayStartBlock(deflated, bit + end),
  );
  const end = ends.find((candidate, index) => {
    if (index === ends.length - 1) return true;
    block[(candidate - 1) >> 3] ^= 1 << ((candidate - 1) & 7);
    return inflate(block, options)?.content.length !== inflated.content.length;
  });
  return end === undefined ? undefined : { content: inflated.content, end: bit + end, isLast };
}
