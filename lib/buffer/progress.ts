import type { Progress } from '../source/reader-options.js';

/** Something that counts the stored bytes that it has given: an origin, or a shard. */
export interface Counted {
  readonly position: number;
  readonly size: number | undefined;
}

/** How far the inputs have come together. */
export function progressOf(inputs: readonly Counted[]): Progress {
  const progress: Progress = { bytesRead: 0, totalBytes: 0 };
  for (const { position, size } of inputs) {
    progress.bytesRead += position;
    progress.totalBytes =
      size === undefined || progress.totalBytes === undefined ? undefined : progress.totalBytes + size;
  }
  return progress;
}
