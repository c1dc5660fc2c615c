// The layout of one BGZF block: a gzip member whose header states the member's size.

import { readUnsigned } from '../core/bytes.js';
import { libraries } from './fallback/libraries.js';

/** A header, up to and with the size field. */
export const HEADER_SIZE = 18;
/** The CRC-32 and the size of the content. */
export const TRAILER_SIZE = 8;
/** The most that a block may take, and the most that it may hold. */
export const MAX_BLOCK_SIZE = 65536;
/** The empty block that ends a file. Its header is every block's, but for the size. */
export const END_BLOCK = Uint8Array.from([
  31, 139, 8, 4, 0, 0, 0, 0, 0, 255, 6, 0, 66, 67, 2, 0, 27, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0,
]);

/** Whether a block's header starts at `bytes[at]`. The time and system fields, bytes 4 to 9, may be anything. */
export function isBlockHeader(bytes: Uint8Array, at: number): boolean {
  for (let index = 0; index < HEADER_SIZE - 2; index = index === 3 ? 10 : index + 1) {
    if (bytes[at + index] !== END_BLOCK[index]) return false;
  }
  return true;
}

/** The size of the block whose header is at `bytes[at]`, or undefined if no block can be that small. */
export function statedBlockSize(bytes: Uint8Array, at: number): number | undefined {
  const size = readUnsigned(bytes, at + HEADER_SIZE - 2, 2) + 1;
  return size < END_BLOCK.length ? undefined : size;
}

/** The size of a block's content, from bytes that end as the block does, or undefined if it is too large. */
export function statedContentSize(block: Uint8Array): number | undefined {
  const size = readUnsigned(block, block.length - 4, 4);
  return size > MAX_BLOCK_SIZE ? undefined : size;
}

/** The content of a whole block, through zlib, or undefined if the block is corrupt. */
export function inflateWithZlib(block: Uint8Array): Uint8Array | undefined {
  const size = statedContentSize(block);
  if (size === undefined) return undefined;
  const content = libraries.inflateRaw(block.subarray(HEADER_SIZE, -TRAILER_SIZE), size);
  const checksum = readUnsigned(block, block.length - TRAILER_SIZE, 4);
  return content && libraries.crc32(content) === checksum ? content : undefined;
}
