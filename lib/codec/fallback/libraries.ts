import type * as Fzstd from 'fzstd';
import type * as Pako from 'pako';

/** What the fallback's codecs are built on. Each entry of the package fills this in from what its host has. */
export interface Libraries {
  /** zlib in JavaScript. */
  pako(): typeof Pako;
  /** A zstd decoder in JavaScript. */
  fzstd(): typeof Fzstd;
  /** The content of a raw deflate stream, or undefined unless all of `deflated` gives exactly `size` bytes. */
  inflateRaw(deflated: Uint8Array, size: number): Uint8Array | undefined;
  deflateRaw(content: Uint8Array, level: number): Uint8Array;
  crc32(bytes: Uint8Array): number;
  /** What makes one zstd frame with a checksum, where the host can. */
  zstdCompressor(): ((content: Uint8Array, level: number) => Uint8Array) | undefined;
}

export const libraries = {} as Libraries;
