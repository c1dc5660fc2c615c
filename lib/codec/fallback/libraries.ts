import type * as Fzstd from 'fzstd';
import type * as Pako from 'pako';
import type { Coroutine } from './transcoder.js';

/** The part of pako that inflates a stream. */
export type PakoInflate = Pick<
  typeof Pako,
  'ZStream' | 'zlibInflate' | 'zlibInflateInit2' | 'zlibInflateReset' | 'zlibInflateSetDictionary'
>;

/** The block decoder of @openpgp/unbzip2-stream. `bits(null)` moves on to a whole byte. Faults are thrown. */
export interface Bzip2 {
  /** Reads a stream's header, and returns its block size in units of 100,000 bytes. */
  header(bits: (count: number | null) => number): number;
  /** Reads a block and returns the stream's checksum so far, or reads the stream's end and returns null. */
  decompress(
    bits: (count: number | null) => number,
    write: (byte: number) => void,
    scratch: Int32Array,
    scratchSize: number,
    streamChecksum: number,
  ): number | null;
}

/** The class that xz-decompress exports. */
export interface XzPackage {
  _getModuleInstance(): Promise<void>;
}

/** One deflate block, inflated. */
export interface InflatedBlock {
  content: Uint8Array;
  /** Where the block ends, in bits from the start of the bytes given. */
  end: number;
  isLast: boolean;
}

/** A package, or a promise to wait for before asking again. Throws if it could not be loaded. */
export type OnDemand<Package> = () => Package | Promise<void>;

/** What the fallback's codecs are built on. Each entry of the package fills this in from what its host has. */
export interface Libraries {
  pako(): PakoInflate;
  fzstd: OnDemand<Pick<typeof Fzstd, 'Decompress'>>;
  bzip2: OnDemand<Bzip2>;
  xz: OnDemand<XzPackage>;
  /** The content of a raw deflate stream, or undefined unless all of `deflated` gives exactly `size` bytes. */
  inflateRaw(deflated: Uint8Array, size: number): Uint8Array | undefined;
  /**
   * Where the host is faster than pako: inflates the block that starts `bit` bits into `deflated` and follows
   * `history`. It gives nothing if the block is cut, unsound or very large.
   */
  inflateBlock?(deflated: Uint8Array, bit: number, history: Uint8Array): InflatedBlock | undefined;
  deflateRaw(content: Uint8Array, level: number): Uint8Array;
  /** Goes on from `checksum`, that of the bytes before. */
  crc32(bytes: Uint8Array, checksum?: number): number;
  /** What makes one zstd frame with a checksum, where the host can. */
  zstdCompressor(): ((content: Uint8Array, level: number) => Uint8Array) | undefined;
}

export const libraries = {} as Libraries;

/** Waits until a package is there. */
export function* loaded<Package>(ask: OnDemand<Package>): Coroutine<Package> {
  for (;;) {
    const answer = ask();
    if (!(answer instanceof Promise)) return answer;
    yield answer;
  }
}
