/** The compressed formats that can be written. Both are rows of independent pieces: blocks or frames. */
export type WrittenFormat = 'bgzf' | 'zstd';

/** The most content of one piece. native/io/codec/compressor.h has the same numbers, and their reasons. */
export const PIECE_SIZES = { bgzf: 0xff00, zstd: 2 * 2 ** 20 };

/** Compresses pieces, natively or not, and hands them back in order. It does no I/O. */
export interface PieceEncoder {
  /** Copies `bytes[start, end)` to the open piece, which must stay within its format's size. */
  append(bytes: Uint8Array, start: number, end: number): void;
  /** Ends the open piece. An empty one gives an empty frame, or BGZF's end block. */
  seal(): void;
  /**
   * The oldest sealed piece, compressed. Borrowed: valid until any encoder is used again. Unless it `waits`, it
   * gives nothing while other threads keep up, so taking all it gives after each `seal` bounds the memory.
   */
  take(waits: boolean): Uint8Array | undefined;
  /** Frees its memory. May be called again. */
  close(): void;
}
