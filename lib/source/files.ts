import { needsFiles } from '../core/host.js';
import type { Origin } from './origin.js';

/** A `FileHandle` of `node:fs/promises`. It is read from where it stands, and is left open. */
export interface FileHandleLike {
  readonly fd: number;
  stat(): Promise<unknown>;
}

/** How files are read. The Node entry fills this in. */
export interface FileInput {
  /** A path, or a descriptor, which is read from where it stands and left open. */
  open(file: string | number): Origin;
  openHandle(handle: FileHandleLike): Origin;
  /** The size of a regular file. Throws what `open` would, but leaves a pipe untouched. */
  sizeOf(path: string): number | undefined;
  /** Throws the system's error if there is nothing at `path`. */
  kindOf(path: string): 'file' | 'directory' | 'other';
  exists(path: string): boolean;
  readWhole(path: string): Uint8Array;
}

export const fileInput: FileInput = {
  open: needsFiles,
  openHandle: needsFiles,
  sizeOf: needsFiles,
  kindOf: needsFiles,
  exists: needsFiles,
  readWhole: needsFiles,
};
