/** The most bytes that one `Transcoder.feed` takes. */
export const FEED_SIZE = 128 * 1024;
/** How much of foreign data is kept, to tell what it is. */
export const FOREIGN_BYTES = 64;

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
  zerosForBlock: -9,
  memoryLimit: -10,
  unsupported: -11,
} as const;

/** One of the values of `Status`. */
export type Status = (typeof Status)[keyof typeof Status];

/** What was passed over, and deserves a warning. The same numbers as in native/io/codec/codec.h. */
export const Notice = { whiteSpace: 0, zerosBetweenMembers: 1 } as const;

/** One of the values of `Notice`. */
export type Notice = (typeof Notice)[keyof typeof Notice];

/** A decoder, native or not. It does no I/O: its owner feeds it and drains it, and bytes are copied both ways. */
export interface Transcoder {
  /** Whether `feed` may be called. True at the latest once `drain` has said `starved`. */
  wantsInput(): boolean;
  /** Takes `bytes[start, end)`, at most `FEED_SIZE` of them. */
  feed(bytes: Uint8Array, start: number, end: number): void;
  /** Says that all the input has been fed. */
  finish(): void;
  /**
   * Fills some of the non-empty range `target[start, end)` and returns the count. A `Status` comes only when
   * no output is left, and all but `starved` are final. The fallback may give a promise, which never rejects:
   * it can go on once that has settled.
   */
  drain(target: Uint8Array, start: number, end: number): number | Promise<void>;
  /** After a fault: where its member, frame or stream starts, or its foreign data, in the bytes fed. */
  faultOffset(): number;
  /** After `trailingGarbage`: the first `FOREIGN_BYTES` of it. */
  faultBytes(): Uint8Array;
  /** After the final status: where the notice first applied, if it did. */
  noticeOffset(notice: Notice): number | undefined;
  /** Frees its memory and its share of the threads. May be called again. */
  close(): void;
}
