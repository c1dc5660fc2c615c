/** The most bytes that one `Transcoder.feed` takes. */
export const FEED_SIZE = 128 * 1024;

/** What `Transcoder.drain` returns in place of a count. The same numbers as in native/io/codec/codec.h. */
export const Status = {
  ended: 0,
  starved: -1,
  endedWithoutEndBlock: -2,
  truncated: -3,
  corrupt: -4,
  trailingGarbage: -5,
  windowTooLarge: -6,
  needsDictionary: -7,
  outOfMemory: -8,
} as const;

/** One of the values of `Status`. */
export type Status = (typeof Status)[keyof typeof Status];

/**
 * A decoder, native or not. It does no I/O: its owner feeds it and drains it, and bytes are
 * copied both ways.
 */
export interface Transcoder {
  /** Whether `feed` may be called. True at the latest once `drain` has said `starved`. */
  wantsInput(): boolean;
  /** Takes `bytes[start, end)`, at most `FEED_SIZE` of them. */
  feed(bytes: Uint8Array, start: number, end: number): void;
  /** Says that all the input has been fed. */
  finish(): void;
  /**
   * Fills some of the non-empty range `target[start, end)` and returns the count. A `Status` comes only when
   * no output is left. All but `starved` are final.
   */
  drain(target: Uint8Array, start: number, end: number): number;
  /** After a fault: where its gzip member or zstd frame starts, in the bytes fed. */
  faultOffset(): number;
  /** Frees its memory and threads. May be called again. */
  close(): void;
}
