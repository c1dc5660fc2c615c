import { fs } from '../builtins.js';
import { Descriptor } from '../descriptor.js';
import { ignoringErrors, readRange, writeAll } from './system.js';
import { hiddenName } from './target.js';

/**
 * A file without a name, which the system frees with its descriptor. It holds the bytes of a writer's files until
 * they are complete, where nothing could remove named temporaries.
 */
export class Spool {
  readonly #descriptor: Descriptor;
  #size = 0;

  constructor(beside: string) {
    const path = hiddenName(beside);
    this.#descriptor = new Descriptor(fs.openSync(path, 'wx+', 0o600));
    fs.unlinkSync(path);
  }

  /** Stores `bytes`, and adds their place to `ranges`, a list of starts and ends. */
  add(bytes: Uint8Array, ranges: number[]): void {
    const start = this.#size;
    writeAll(this.#descriptor.number, bytes, start);
    this.#size += bytes.length;
    if (ranges.at(-1) === start) ranges[ranges.length - 1] = this.#size;
    else ranges.push(start, this.#size);
  }

  read(ranges: number[], take: (bytes: Uint8Array) => void): void {
    for (let at = 0; at < ranges.length; at += 2) {
      readRange(this.#descriptor.number, ranges[at], ranges[at + 1], take);
    }
  }

  close(): void {
    ignoringErrors(() => this.#descriptor.close());
  }
}
