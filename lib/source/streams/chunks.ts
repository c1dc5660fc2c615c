/** What the kinds of stream have in common. */
export interface Chunks {
  readonly path?: string | undefined;
  readonly size?: number | undefined;
  /** Whether it never waits for another input to be read, as a download or a `Blob` doesn't. */
  readonly isIndependent?: boolean;
  /** The encoding of chunks that are strings. */
  readonly encoding?: string | null | undefined;
  /** A chunk is borrowed until the next call. */
  next(): Promise<{ done?: boolean; value?: unknown }>;
  /** Lets the stream go, even while `next` is waiting. */
  cancel(): unknown;
  /** Says whether a loop is waiting. A silent pipe keeps the process alive only then. */
  keepAlive?(isAwaited: boolean): void;
}

export const ignore = (): void => {};

export function iterableChunks(stream: AsyncIterable<unknown>, autoClose: boolean): Chunks {
  const iterator = stream[Symbol.asyncIterator]();
  return { next: () => iterator.next(), cancel: () => autoClose && iterator.return?.() };
}
