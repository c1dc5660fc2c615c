// The .gzi of a BGZF file: a count, and the stored and the decompressed offset of each block after the first.
// All are little-endian and have 64 bits.
import { type RandomAccess, readBlockInfo } from '../codec/bgzf.js';
import { readUnsigned, writeUnsigned } from '../core/bytes.js';

/** Where blocks start. Both lists ascend from 0. */
export interface BlockIndex {
  stored: number[];
  text: number[];
}

/** Reads only each block's header and last field. */
export function indexBlocks(file: RandomAccess): BlockIndex {
  const index = { stored: [0], text: [0] };
  for (let stored = 0, text = 0; stored < file.size; ) {
    const { compressedSize, size } = readBlockInfo(file, stored);
    if (text > 0 && size > 0) {
      index.stored.push(stored);
      index.text.push(text);
    }
    stored += compressedSize;
    text += size;
  }
  return index;
}

export function encodeBlockIndex({ stored, text }: BlockIndex): Uint8Array {
  const bytes = new Uint8Array(16 * stored.length - 8);
  writeUnsigned(bytes, 0, 8, stored.length - 1);
  for (let block = 1; block < stored.length; block++) {
    writeUnsigned(bytes, 16 * block - 8, 8, stored[block]);
    writeUnsigned(bytes, 16 * block, 8, text[block]);
  }
  return bytes;
}

/** Undefined unless the bytes are a whole index. */
export function decodeBlockIndex(bytes: Uint8Array): BlockIndex | undefined {
  if (bytes.length < 8 || bytes.length !== 8 + 16 * readUnsigned(bytes, 0, 8)) return undefined;
  const index = { stored: [0], text: [0] };
  for (let at = 8, block = 0; at < bytes.length; at += 16, block++) {
    const stored = readUnsigned(bytes, at, 8);
    const text = readUnsigned(bytes, at + 8, 8);
    if (stored < index.stored[block] || text < index.text[block]) return undefined;
    index.stored.push(stored);
    index.text.push(text);
  }
  return index;
}

/** The last block that starts at or before `position` of the text. */
export function blockOf({ text }: BlockIndex, position: number): number {
  let low = 0;
  for (let high = text.length; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (text[middle] <= position) low = middle;
    else high = middle;
  }
  return low;
}
