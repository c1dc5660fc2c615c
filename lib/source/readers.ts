import { isBytes } from '../core/bytes.js';
import { wholeNumber } from '../core/checks.js';
import { SeqlaneError } from '../core/errors.js';
import { host, pathOf } from '../core/host.js';
import { fileInput } from './files.js';
import { MemoryOrigin } from './memory-origin.js';
import type { Origin } from './origin.js';

/** A synchronous source of bytes. */
export interface Reader {
  /** Fills the start of `target` and returns the count. 0 means the end; short reads are normal. */
  readInto(target: Uint8Array): number;
  /** Called once, when the input has ended or its parser is closed. */
  close?(): void;
}

/** The origin of a `FileReader` or `MemoryReader`, unless a subclass has changed how it reads or closes. */
export let builtInOrigin: (reader: Reader) => Origin | undefined;

/** A reader whose origin a parser can use directly, for threads, shards and `for await`. */
export abstract class BuiltInReader implements Reader {
  readonly #origin: Origin;
  #isClosed = false;

  static {
    const { readInto, close } = BuiltInReader.prototype;
    builtInOrigin = (reader) =>
      #origin in reader && reader.readInto === readInto && reader.close === close
        ? reader.#origin
        : undefined;
  }

  constructor(origin: Origin) {
    this.#origin = origin;
  }

  /** Fills the start of `target` and returns the count. 0 means the end; short reads are normal. */
  readInto(target: Uint8Array): number {
    if (!isBytes(target)) throw new TypeError('readInto needs a Uint8Array');
    if (this.#isClosed) throw new SeqlaneError('CLOSED', 'the reader is closed');
    return target.length === 0 ? 0 : this.#origin.read(target, 0, Math.min(target.length, 2 ** 30));
  }

  /** Releases the input. May be called again. */
  close(): void {
    this.#isClosed = true;
    this.#origin.close();
  }

  /** Closes the reader at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}

/** Reads a file or a pipe. A descriptor is read from where it stands, and is left open. */
export class FileReader extends BuiltInReader {
  constructor(pathOrDescriptor: string | URL | number) {
    if (typeof pathOrDescriptor === 'number')
      super(fileInput.open(wholeNumber('a descriptor', pathOrDescriptor, 0)));
    else super(fileInput.open(pathOf(pathOrDescriptor)));
  }
}

/** Reads bytes, which it does not copy, or text, as UTF-8. */
export class MemoryReader extends BuiltInReader {
  constructor(bytesOrText: Uint8Array | string) {
    if (typeof bytesOrText !== 'string' && !isBytes(bytesOrText)) {
      throw new TypeError('MemoryReader needs a Uint8Array or a string');
    }
    super(new MemoryOrigin(typeof bytesOrText === 'string' ? host.utf8Bytes(bytesOrText) : bytesOrText));
  }
}
