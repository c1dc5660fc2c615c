import { isBytes } from '../core/bytes.js';
import { host } from '../core/host.js';
import type { Origin } from './origin.js';
import { builtInOrigin, FileReader, MemoryReader, type Reader } from './readers.js';
import { StreamOrigin } from './stream-origin.js';

/** What can be read synchronously. A string is a path; for text, use `new MemoryReader(text)`. */
export type SyncInput = string | URL | Uint8Array | Reader;

/** What a reader can read. A stream, or any other async iterable, needs `for await`. */
export type Input = SyncInput | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;

/** A reader of the caller's. */
class ReaderOrigin implements Origin {
  readonly path = undefined;
  readonly size = undefined;
  readonly isPipe = false;
  readonly isStream = false;
  readonly seekable = undefined;
  position = 0;
  mayDefer = false;
  private isOpen = true;

  constructor(private readonly reader: Reader) {}

  read(target: Uint8Array, start: number, end: number): number {
    const count = this.reader.readInto(host.present(target.subarray(start, end)));
    if (!Number.isInteger(count) || count < 0 || count > end - start) {
      throw new RangeError(`readInto must return a count from 0 to ${end - start}, not ${String(count)}`);
    }
    this.position += count;
    return count;
  }

  isReady(): boolean {
    return false;
  }

  async wait(): Promise<void> {}

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.reader.close?.();
  }
}

/** The input as a `Reader`, unless it is a stream. */
export function readerOf(input: Input): Reader | undefined {
  if (typeof input === 'string' || input instanceof URL) return new FileReader(input);
  if (isBytes(input)) return new MemoryReader(input);
  if (typeof input === 'object' && input !== null) {
    if ('readInto' in input && typeof input.readInto === 'function') return input;
    if (Symbol.asyncIterator in input) return undefined;
  }
  throw new TypeError('an input must be a path, a URL, a Uint8Array, a Reader or an async iterable of bytes');
}

/** The first stage for an input, given `readerOf(input)`. */
export function originOf(input: Input, reader: Reader | undefined): Origin {
  if (!reader) return new StreamOrigin(input as AsyncIterable<unknown>);
  return builtInOrigin(reader) ?? new ReaderOrigin(reader);
}
