import { needsFiles } from '../core/host.js';
import type { Origin } from './origin.js';

/** How files are read. The Node entry fills this in. */
export interface FileInput {
  /** A path, or a descriptor, which is read from where it stands and left open. */
  open(file: string | number): Origin;
  /** Throws the system's error if there is nothing at `path`. */
  kindOf(path: string): 'file' | 'directory' | 'other';
  exists(path: string): boolean;
  readWhole(path: string): Uint8Array;
}

export const fileInput: FileInput = {
  open: needsFiles,
  kindOf: needsFiles,
  exists: needsFiles,
  readWhole: needsFiles,
};
