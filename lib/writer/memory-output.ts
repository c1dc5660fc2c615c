import { concatBytes } from '../core/bytes.js';
import { SeqlaneError } from '../core/errors.js';
import { type HostBytes, host } from '../core/host.js';
import type { Sink } from '../core/stages.js';

/** The sink that fills a `MemoryOutput`. */
export let openMemory: (output: MemoryOutput) => Sink;

/** Collects what one writer writes. Like a file, it has its content only once that writer is closed. */
export class MemoryOutput {
  #isTaken = false;
  #content: HostBytes | undefined;

  static {
    openMemory = (output) => output.#open();
  }

  /** All that was written. Throws `INCOMPLETE_OUTPUT` unless the writer was closed. */
  bytes(): HostBytes {
    if (this.#content) return this.#content;
    throw new SeqlaneError('INCOMPLETE_OUTPUT', 'this output is not complete, as its writer was not closed');
  }

  /** The same as UTF-8 text. */
  toString(): string {
    const bytes = this.bytes();
    return host.utf8Text(bytes, 0, bytes.length);
  }

  #open(): Sink {
    if (this.#isTaken) throw new TypeError('this MemoryOutput already belongs to a writer');
    this.#isTaken = true;
    const chunks: Uint8Array[] = [];
    return {
      write: (bytes) => void chunks.push(new Uint8Array(bytes)),
      close: () => {
        this.#content ??= host.present(concatBytes(chunks.splice(0)));
      },
      abort: () => void chunks.splice(0),
    };
  }
}
