/** What `take` found, as indexes into its last argument. */
export const FOUND_SLOT = 0;
export const FOUND_CHUNK_START = 1;
/** Where the scanned rows start in the slot, or -1 if there are none. */
export const FOUND_ROWS_START = 2;
export const FOUND_ROW_COUNT = 3;
export const FOUND_SIZE = 4;

/** Reads and scans a file on another thread, in slots of its own: see native/io/scan_ahead.h. It may be restarted. */
export interface NativeScanAhead {
  /** For each slot, its bytes and then its scratch. */
  readonly memory: ArrayBuffer[];
  start(descriptor: number, position: number, isFastq: boolean, rules: Uint8Array): void;
  /**
   * Takes the next chunk, with `bytes[start, end)` copied in front of it, and gives the last one back.
   * Returns its size, 0 at the end, or `PENDING` only if not `mayBlock`.
   */
  take(bytes: Uint8Array, start: number, end: number, mayBlock: boolean, found: Int32Array): number;
  /** Copies the rows of the chunk that was taken last, and their closing row. */
  copyRows(table: Int32Array): void;
  /** Draws that chunk into this core's cache. */
  fetch(): void;
  stop(): void;
}

export interface NativeScanAheadClass {
  /** The most that `take` copies in front of a chunk. */
  readonly headroom: number;
  /** Throws where there is no memory, or the runtime shows JavaScript no native memory. */
  new (): NativeScanAhead;
}
