/** What a native transcoder does. The gzip decoder reads BGZF too. */
export type NativeTask = 'decode-gzip' | 'decode-zstd' | 'encode-bgzf' | 'encode-zstd';

/** The addon's `codecs` export, which is absent where it was built without them. See `Transcoder`. */
export interface NativeCodecs {
  /** The formats compiled in. */
  readonly names: string[];
  /** Returns a handle for the calls below. `threads` counts the caller; decoders ignore `level`. */
  open(task: NativeTask, threads: number, level: number): object;
  wantsInput(handle: object): boolean;
  feed(handle: object, bytes: Uint8Array, start: number, end: number): void;
  finish(handle: object): void;
  drain(handle: object, target: Uint8Array, start: number, end: number): number;
  faultOffset(handle: object): number;
  close(handle: object): void;
  /** Whether the whole BGZF block `block` inflates to exactly fill `target`, and passes its checksum. */
  inflateBlock(block: Uint8Array, target: Uint8Array): boolean;
}
