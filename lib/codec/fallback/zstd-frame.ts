// The layout of a zstd frame (RFC 8878).
import { readUnsigned } from '../../core/bytes.js';

/** The first four bytes of a frame. */
export const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
/** The most that a block may take, and the most that it may hold. */
export const MAX_BLOCK_SIZE = 128 * 1024;
/** A block's header: the flag of the last block, two bits of type, and the size. */
export const BLOCK_HEADER_SIZE = 3;
/** The bit of the descriptor, a frame's fifth byte, which says that a checksum ends the frame. */
export const HAS_CHECKSUM = 0x04;

const RESERVED = 0x08;
const SINGLE_SEGMENT = 0x20;
const SMALLEST_WINDOW_LOG = 10;

/** What a frame's header says. */
export interface FrameHeader {
  windowSize: number;
  contentSize: number | undefined;
  hasChecksum: boolean;
  needsDictionary: boolean;
}

/** The lengths of the window, dictionary and content size fields that follow a descriptor. */
function fieldLengths(descriptor: number): [number, number, number] {
  const single = descriptor & SINGLE_SEGMENT ? 1 : 0;
  return [1 - single, [0, 1, 2, 4][descriptor & 3], [single, 2, 4, 8][descriptor >> 6]];
}

/** The length of a header, from its magic number on. */
export function headerLength(descriptor: number): number {
  return fieldLengths(descriptor).reduce((sum, length) => sum + length, MAGIC.length + 1);
}

/** Reads a whole header. Returns undefined if it is invalid. */
export function parseHeader(header: Uint8Array): FrameHeader | undefined {
  const descriptor = header[MAGIC.length];
  if (descriptor & RESERVED) return undefined;
  let at = MAGIC.length + 1;
  const [window, dictionary, size] = fieldLengths(descriptor).map((length) => {
    at += length;
    if (length === 0) return undefined;
    return readUnsigned(header, at - length, length);
  });
  const contentSize = size !== undefined && descriptor >> 6 === 1 ? size + 256 : size;
  return {
    windowSize:
      window === undefined
        ? (contentSize ?? 0)
        : 2 ** (SMALLEST_WINDOW_LOG + (window >> 3)) * (1 + (window & 7) / 8),
    contentSize,
    hasChecksum: (descriptor & HAS_CHECKSUM) !== 0,
    needsDictionary: Boolean(dictionary),
  };
}

/** The byte that asks for a window of at least `size`. */
export function windowDescriptor(size: number): number {
  return Math.max(0, Math.ceil(Math.log2(size)) - SMALLEST_WINDOW_LOG) << 3;
}
