// Random access to the blocks of a BGZF file.

import type { NativeCodecs } from '../backend/native-codecs.js';
import { allocate, concatBytes } from '../core/bytes.js';
import { SourceFault } from '../core/errors.js';
import { host } from '../core/host.js';
import {
  END_BLOCK,
  HEADER_SIZE,
  inflateWithZlib,
  isBlockHeader,
  MAX_BLOCK_SIZE,
  statedBlockSize,
  statedContentSize,
} from './bgzf-block.js';
import { decodingFault } from './faults.js';
import { Status } from './transcoder.js';

/** A file that can be read at any position. */
export interface RandomAccess {
  size: number;
  /** Fills some of `target` from `position`. Returns the count, which is 0 only at the end. */
  readAt(target: Uint8Array, position: number): number;
}

/** The sizes of one BGZF block. */
export interface BlockInfo {
  /** What it takes in the file. */
  compressedSize: number;
  /** What it holds. */
  size: number;
}

/** `length` bytes from `position`, or as many as there are. */
export function readRange(file: RandomAccess, position: number, length: number): Uint8Array {
  const bytes = allocate(Math.max(0, Math.min(length, file.size - position)));
  let filled = 0;
  while (filled < bytes.length) {
    const count = file.readAt(bytes.subarray(filled), position + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

/** Reads only the header and the last field of the block at `position`. Throws `SourceFault` if none is there. */
export function readBlockInfo(file: RandomAccess, position: number): BlockInfo {
  const header = readRange(file, position, HEADER_SIZE);
  if (header[0] === 0) throw decodingFault(Status.zerosForBlock, 'bgzf', { start: position });
  // Filling in what a cut header lacks tells it from other data.
  if (!isBlockHeader(concatBytes([header, END_BLOCK.subarray(header.length)]), 0)) {
    throw new SourceFault(
      'CORRUPT',
      `expected a BGZF block at compressed byte ${position}, but found other data`,
    );
  }
  if (header.length < HEADER_SIZE)
    throw decodingFault(Status.truncated, 'bgzf', { start: position, end: file.size });
  const compressedSize = statedBlockSize(header, 0);
  if (compressedSize === undefined) throw decodingFault(Status.corrupt, 'bgzf', { start: position });
  const lastField = readRange(file, position + compressedSize - 4, 4);
  if (lastField.length < 4)
    throw decodingFault(Status.truncated, 'bgzf', { start: position, end: file.size });
  const size = statedContentSize(lastField);
  if (size === undefined) throw decodingFault(Status.corrupt, 'bgzf', { start: position });
  return { compressedSize, size };
}

/** The content of the block at `position`, checked against its checksum. The caller owns it. */
export function inflateBlock(
  file: RandomAccess,
  position: number,
  codecs: NativeCodecs | undefined,
): Uint8Array {
  const { compressedSize, size } = readBlockInfo(file, position);
  const block = readRange(file, position, compressedSize);
  if (block.length < compressedSize)
    throw decodingFault(Status.truncated, 'bgzf', { start: position, end: file.size });
  const content = codecs ? allocate(size) : inflateWithZlib(block);
  if (content && (!codecs || codecs.inflateBlock(block, content))) return content;
  throw decodingFault(Status.corrupt, 'bgzf', { start: position });
}

/** No block ends in so many zeros. */
const GAP_SIZE = 10;

/** A range that ended in zeros would take them for padding, though a block follows. */
function followsZeros(file: RandomAccess, start: number): boolean {
  return start >= GAP_SIZE && readRange(file, start - GAP_SIZE, GAP_SIZE).every((byte) => byte === 0);
}

/**
 * Whether sound blocks, and zero padding, run from `start` for a block's greatest size or to the end.
 * A block stored inside another can't pass: the outer block's trailer would break the run.
 */
function startsChain(file: RandomAccess, start: number): boolean {
  const bytes = readRange(file, start, 2 * MAX_BLOCK_SIZE);
  for (let at = 0; at < Math.min(bytes.length, MAX_BLOCK_SIZE); ) {
    if (bytes[at] === 0) {
      at++;
      continue;
    }
    if (at + HEADER_SIZE > bytes.length || !isBlockHeader(bytes, at)) return false;
    const size = statedBlockSize(bytes, at);
    if (!size || at + size > bytes.length || !inflateWithZlib(bytes.subarray(at, at + size))) return false;
    at += size;
  }
  return true;
}

/**
 * The first block start at or after `from`, or `file.size`. Blocks up to 64 KiB before damage or an ordinary
 * gzip member are passed over, whatever `from` is, and 0 is always a start. So ranges cut with this function
 * cover the file exactly once, and whoever reads the damaged range gets the error.
 */
export function findBlock(file: RandomAccess, from: number): number {
  if (from <= 0) return 0;
  const [magic] = END_BLOCK;
  for (let base = from; base < file.size; base += MAX_BLOCK_SIZE) {
    const bytes = readRange(file, base, MAX_BLOCK_SIZE + HEADER_SIZE);
    for (
      let at = host.indexOf(bytes, magic, 0);
      at >= 0 && at < MAX_BLOCK_SIZE;
      at = host.indexOf(bytes, magic, at + 1)
    ) {
      if (isBlockHeader(bytes, at) && !followsZeros(file, base + at) && startsChain(file, base + at))
        return base + at;
    }
  }
  return file.size;
}
