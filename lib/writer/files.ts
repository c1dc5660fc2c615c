import { needsFiles } from '../core/host.js';
import type { Sink } from '../core/stages.js';

/** A path, or a descriptor, which stays open. */
export type FileName = string | URL | number;

export interface FileOptions {
  /** Whether a regular file is added to, rather than replaced. */
  append?: boolean | undefined;
  /** Whether a finished file that can't be put in its place is kept, and named in the error. */
  keepsWork?: boolean;
  /** Given for pipes that one reader takes in step: how many bytes may wait for it. */
  maxBacklog?: number;
}

/** Outputs that appear together, or not at all. */
export interface FileSet {
  /** The same object for all names of one file. */
  open(output: FileName): FileMember;
  close(): void;
  /** Never throws, and does nothing after `close`. */
  abort(): void;
}

export interface FileMember {
  /** Whether bytes leave at once, so that an abort can't take them back. */
  readonly isDirect: boolean;
  /** `bytes` are borrowed for the call. */
  write(bytes: Uint8Array): void;
}

/** The last stage of an output. */
export type StoredSink = Sink & Partial<FileMember>;

/** How files are written. The Node entry fills this in. */
export interface FileOutput {
  /** A regular file appears under its name only on `close`. */
  open(output: FileName, options?: FileOptions): StoredSink;
  openSet(options: FileOptions): FileSet;
}

export const fileOutput: FileOutput = { open: needsFiles, openSet: needsFiles };
