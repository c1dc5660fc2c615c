import { SourceFault } from '../core/errors.js';
import { isBlockHeader } from './bgzf-block.js';

/** The compressed formats that can be read. */
export type Compression = 'gzip' | 'bgzf' | 'zstd';

/** How many bytes `detectCompression` needs. */
export const MAGIC_LENGTH = 16;

/** The values that one byte of a magic number may have: one, or a range with both ends. */
type MagicByte = number | readonly [number, number];

const GZIP: MagicByte[] = [0x1f, 0x8b];
const ZSTD: MagicByte[] = [0x28, 0xb5, 0x2f, 0xfd];
const ZSTD_SKIPPABLE: MagicByte[] = [[0x50, 0x5f], 0x2a, 0x4d, 0x18];
// "BZh9" could start a text, so the marker of the first block, or of the end, must follow.
const BZIP2: MagicByte[] = [0x42, 0x5a, 0x68, [0x31, 0x39]];
const UNSUPPORTED: { name: string; command: string; magic: MagicByte[] }[] = [
  { name: 'bzip2', command: 'bzip2 -dc', magic: [...BZIP2, 0x31, 0x41, 0x59, 0x26, 0x53, 0x59] },
  { name: 'bzip2', command: 'bzip2 -dc', magic: [...BZIP2, 0x17, 0x72, 0x45, 0x38, 0x50, 0x90] },
  { name: 'xz', command: 'xz -dc', magic: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00] },
  { name: 'zip', command: 'unzip -p', magic: [0x50, 0x4b, [3, 7], [4, 8]] },
];

/** An input that ends inside the magic number counts as a match, so that it is reported as cut. */
function startsWith(head: Uint8Array, magic: MagicByte[]): boolean {
  const length = Math.min(head.length, magic.length);
  for (let index = 0; index < length; index++) {
    const allowed = magic[index];
    const byte = head[index];
    if (typeof allowed === 'number' ? byte !== allowed : byte < allowed[0] || byte > allowed[1]) return false;
  }
  return length >= 2;
}

/**
 * Tells the compression from an input's first `MAGIC_LENGTH` bytes, or from all of a shorter input.
 * Throws `UNSUPPORTED_COMPRESSION` for bzip2, xz and zip.
 */
export function detectCompression(head: Uint8Array): Compression | undefined {
  if (startsWith(head, GZIP)) return isBlockHeader(head, 0) ? 'bgzf' : 'gzip';
  if (startsWith(head, ZSTD) || startsWith(head, ZSTD_SKIPPABLE)) return 'zstd';
  for (const { name, command, magic } of UNSUPPORTED) {
    if (!startsWith(head, magic)) continue;
    throw new SourceFault(
      'UNSUPPORTED_COMPRESSION',
      `the input is compressed with ${name}, which is not supported; pipe it in: ${command} FILE | ...`,
    );
  }
  return undefined;
}
