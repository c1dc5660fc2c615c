import type { FileMember } from '../../writer/files.js';
import { fs } from '../builtins.js';
import { Descriptor } from '../descriptor.js';
import { naming, writeAll } from './system.js';
import type { FileTarget, Target } from './target.js';

export type DirectTarget = Exclude<Target, FileTarget>;

/** A device, pipe or descriptor. A write waits until it is taken, and a descriptor that was given stays open. */
export class DirectOutput implements FileMember {
  readonly isDirect = true;
  readonly #name: string | undefined;
  readonly #opened: Descriptor | undefined;
  readonly #descriptor: number;

  constructor(target: DirectTarget) {
    this.#name = target.name;
    if (target.kind === 'descriptor') this.#descriptor = target.descriptor;
    else {
      this.#opened = new Descriptor(fs.openSync(target.path, 'w'));
      this.#descriptor = this.#opened.number;
    }
  }

  write(bytes: Uint8Array): void {
    naming(this.#name, () => writeAll(this.#descriptor, bytes));
  }

  close(): void {
    naming(this.#name, () => this.#opened?.close());
  }
}
