import { SeqlaneError } from '../errors.js';
import type { Sink } from '../io/source.js';

/** Collects what one writer writes. Like a file, it has its content only once that writer is closed. */
export class MemoryOutput {
  private isTaken = false;
  private content: Buffer | undefined;

  /** All that was written. Throws `INCOMPLETE_OUTPUT` unless the writer was closed. */
  bytes(): Buffer {
    if (this.content) return this.content;
    throw new SeqlaneError('INCOMPLETE_OUTPUT', 'this output is not complete, as its writer was not closed');
  }

  /** The same as UTF-8 text. */
  toString(): string {
    return this.bytes().toString();
  }

  /** @internal */
  open(): Sink {
    if (this.isTaken) throw new TypeError('this MemoryOutput already belongs to a writer');
    this.isTaken = true;
    const chunks: Buffer[] = [];
    return {
      write: (bytes) => void chunks.push(Buffer.from(bytes)),
      close: () => {
        this.content ??= Buffer.concat(chunks.splice(0));
      },
      abort: () => void chunks.splice(0),
    };
  }
}
