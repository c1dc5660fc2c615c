/** What `Source.read` returns when a stream has no bytes yet. The caller awaits the stream and reads again. */
export const PENDING = -1;

/**
 * One stage of the input: a file, memory, a stream, or a decoder over another source.
 * A stage that gets `PENDING` from below keeps its state and returns `PENDING` itself.
 */
export interface Source {
  /** Fills some of the non-empty range `target[start, end)`. Returns the count, 0 at the end, or `PENDING`. */
  read(target: Uint8Array, start: number, end: number): number;
  /** Whether `read` can go on without waiting for another process. Reading ahead is allowed only then. */
  isReady(): boolean;
  /** Says that a decoder's threads could use `size` bytes more than they have asked for. */
  expectReadAhead?(size: number): void;
  /** Releases this stage and all below it. May be called again. */
  close(): void;
}

/** Takes the bytes that a writer makes. */
export interface Sink {
  /** Takes all of `bytes`, which are borrowed for the call. */
  write(bytes: Uint8Array): void;
  /** Completes the output, through every stage below. */
  close(): void;
  /** Discards what can be discarded, through every stage below. Never throws, and may be called again. */
  abort(): void;
}
