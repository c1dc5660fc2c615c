import { currentBackend } from '../backend/loader.js';
import { fs } from '../builtins.js';
import { asBuffer } from '../bytes.js';
import { SeqlaneError } from '../errors.js';
import { pathOf, wholeNumber } from '../options.js';
import { FileOrigin } from './file-origin.js';
import { MemoryOrigin } from './memory-origin.js';
import type { Origin } from './origin.js';
import { PipeOrigin } from './pipe-origin.js';

/** A synchronous source of bytes. */
export interface Reader {
  /** Fills the start of `target` and returns the count. 0 means the end; short reads are normal. */
  readInto(target: Uint8Array): number;
  /** Called once, when the input has ended or its parser is closed. */
  close?(): void;
}

const { isUint8Array } = process.getBuiltinModule('node:util/types');

export function isBytes(value: unknown): value is Uint8Array {
  return isUint8Array(value);
}

function openFile(file: string | number): Origin {
  const status = typeof file === 'number' ? fs.fstatSync(file) : fs.statSync(file);
  const path = typeof file === 'string' ? file : file === 0 ? '<stdin>' : undefined;
  if (status.isDirectory()) {
    const error = new Error(`EISDIR: ${path ?? 'the input'} is a directory, not a file`);
    throw Object.assign(error, { code: 'EISDIR', path });
  }
  if (status.isFile()) {
    if (typeof file === 'number') return new PipeOrigin(file, 'file', path);
    return new FileOrigin(file, status.size, currentBackend().buffers);
  }
  // Standard input is often a socket, which can't be opened again by its name.
  return new PipeOrigin(file === '/dev/stdin' ? 0 : file, status.isFIFO() ? 'pipe' : 'other', path);
}

/** A reader whose origin a parser can use directly, for threads, shards and `for await`. */
export abstract class BuiltInReader implements Reader {
  /** @internal */
  readonly origin: Origin;
  private isClosed = false;

  /** @internal */
  constructor(origin: Origin) {
    this.origin = origin;
  }

  /** Fills the start of `target` and returns the count. 0 means the end; short reads are normal. */
  readInto(target: Uint8Array): number {
    if (!isBytes(target)) throw new TypeError('readInto needs a Uint8Array');
    if (this.isClosed) throw new SeqlaneError('CLOSED', 'the reader is closed');
    return target.length === 0 ? 0 : this.origin.read(asBuffer(target), 0, Math.min(target.length, 2 ** 30));
  }

  /** Releases the input. May be called again. */
  close(): void {
    this.isClosed = true;
    this.origin.close();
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
      super(openFile(wholeNumber('a descriptor', pathOrDescriptor, 0)));
    else super(openFile(pathOf(pathOrDescriptor)));
  }
}

/** Reads bytes, which it does not copy, or text, as UTF-8. */
export class MemoryReader extends BuiltInReader {
  constructor(bytesOrText: Uint8Array | string) {
    if (typeof bytesOrText !== 'string' && !isBytes(bytesOrText)) {
      throw new TypeError('MemoryReader needs a Uint8Array or a string');
    }
    super(new MemoryOrigin(typeof bytesOrText === 'string' ? Buffer.from(bytesOrText) : bytesOrText));
  }
}
