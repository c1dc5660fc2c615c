/** What a native transcoder does. The gzip decoder reads BGZF too. */
export type NativeTask = 'decode-gzip' | 'decode-zstd' | 'decode-bzip2' | 'decode-xz';

/** The addon's `codecs` export, which is absent where it was built without them. See `Transcoder` and `PieceEncoder`. */
export interface NativeCodecs {
  /** The formats compiled in. */
  readonly names: string[];
  /** Returns a handle for the calls below. `threads` counts the caller. */
  open(task: NativeTask, threads: number): object;
  wantsInput(handle: object): boolean;
  feed(handle: object, bytes: Uint8Array, start: number, end: number): void;
  finish(handle: object): void;
  drain(handle: object, target: Uint8Array, start: number, end: number): number;
  faultOffset(handle: object): number;
  faultBytes(handle: object): Uint8Array;
  noticeOffset(handle: object, notice: number): number | undefined;
  close(handle: object): void;
  /** Returns a handle for the four calls below, which throw with the code `ENOMEM` for want of memory. */
  openEncoder(format: 'bgzf' | 'zstd', threads: number, level: number): object;
  append(handle: object, bytes: Uint8Array, start: number, end: number): void;
  seal(handle: object): void;
  /** Copies the next compressed piece to `target`, and returns its size, or 0. */
  take(handle: object, target: Uint8Array, waits: boolean): number;
  closeEncoder(handle: object): void;
  /** Whether a read of a pipe would return at once, after waiting at most so long (up to 1000). False on Windows. */
  awaitBytes(descriptor: number, milliseconds: number): boolean;
  /** Whether the whole BGZF block `block` inflates to exactly fill `target`, and passes its checksum. */
  inflateBlock(block: Uint8Array, target: Uint8Array): boolean;
}
