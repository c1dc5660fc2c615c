import type { RandomAccess } from '../codec/bgzf.js';
import type { Source } from '../core/stages.js';

/** The first stage of an input, which holds its bytes as they are stored. */
export interface Origin extends Source {
  readonly path: string | undefined;
  /** The size, where it is known. */
  readonly size: number | undefined;
  /** How many bytes `read` has given. */
  readonly position: number;
  /** Whether `read` may return `PENDING` rather than block. The reader sets it before it reads. */
  mayDefer: boolean;
  /** Whether a read, even the first, could wait for another process. */
  readonly isPipe: boolean;
  /** Whether it can only be read with `for await`. */
  readonly isStream: boolean;
  /** After `PENDING`: settles when `read` is worth another try. After `close`: when all is released. Never rejects. */
  wait(): Promise<void>;
  /** A file or memory also gives any range, while the origin is open. */
  readonly seekable: Seekable | undefined;
  /** The origin itself, if it is a regular file that was opened by its path. */
  readonly regularFile?: RegularFile;
}

export interface Seekable extends RandomAccess {
  /** The bytes from `start` to `end`, read synchronously. */
  range(start: number, end: number): Source;
}

export interface RegularFile extends Origin, Seekable {
  readonly path: string;
  readonly size: number;
  /** Passes over bytes that were read by other means. */
  skip(count: number): void;
  /** Throws once the file is closed, when the number may be another file's. */
  openDescriptor(): number;
}
