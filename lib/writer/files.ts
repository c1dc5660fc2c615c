import { needsFiles } from '../core/host.js';
import type { Sink } from '../core/stages.js';

/** How files are written. The Node entry fills this in. */
export interface FileOutput {
  /** A regular file appears under its name only on `close`. A descriptor stays open. */
  open(output: string | URL | number): Sink;
}

export const fileOutput: FileOutput = { open: needsFiles };
