import { wholeNumber } from '../core/checks.js';
import { SeqlaneError } from '../core/errors.js';
import { decodeText } from '../core/text.js';
import type { SyncInput } from '../source/input.js';
import { LARGEST_CAPACITY, type ReaderOptions } from '../source/reader-options.js';
import type { Reader } from '../source/readers.js';
import { Feed, streamError } from './feed.js';
import type { Window } from './window.js';

/**
 * A buffer over an input's bytes, as they are stored. It reads once on construction.
 * Bytes that it returns are borrowed until the next call that moves or refills.
 */
export class BufferedReader {
  readonly #feed: Feed;
  readonly #window: Window;

  constructor(input: SyncInput, options: Omit<ReaderOptions, 'shard'> = {}) {
    if ((options as ReaderOptions)?.shard)
      throw new RangeError('BufferedReader knows no records to cut shards at; use LineIterator');
    this.#feed = input instanceof Feed ? input : new Feed(input, options, 'bytes');
    this.#window = this.#feed.window;
    if (input instanceof Feed) return;
    try {
      if (this.#feed.origin.isStream) throw streamError();
      this.#feed.fill(false);
    } catch (error) {
      this.close();
      throw this.#feed.places.placed(error);
    }
  }

  /** The reader underneath. */
  get source(): Reader {
    if (!this.#feed.reader) throw streamError();
    return this.#feed.reader;
  }

  /** How many bytes are buffered and not consumed. */
  available(): number {
    return this.#window.available;
  }

  /** The same as `available()`. */
  get length(): number {
    return this.#window.available;
  }

  /** The buffer's size. */
  capacity(): number {
    return this.#window.capacity;
  }

  /** Whether a read has returned 0. Bytes may still be available. */
  isEof(): boolean {
    return this.#window.hasEnded;
  }

  /** All unconsumed bytes. Borrowed. */
  view(): Uint8Array {
    return this.slice();
  }

  /** The next `count` bytes, or all that are available if that is fewer. Borrowed. */
  peek(count: number): Uint8Array {
    return this.slice(0, Math.min(wholeNumber('count', count, 0), this.length));
  }

  /** The unconsumed byte at `index`. */
  at(index: number): number {
    return this.slice(wholeNumber('index', index, 0, this.length - 1), index + 1)[0];
  }

  /** The unconsumed bytes from `start` up to `end`. Borrowed. */
  slice(start = 0, end: number = this.length): Uint8Array {
    const window = this.#window;
    wholeNumber('start', start, 0, wholeNumber('end', end, 0, this.length));
    if (start === end) return new Uint8Array(0);
    window.checkAttached();
    return new Uint8Array(window.bytes.buffer, window.start + start, end - start);
  }

  /** All unconsumed bytes as text. */
  toString(): string {
    const { bytes, start, end } = this.#window;
    if (start === end) return '';
    this.#window.checkAttached();
    return this.#placing(() => decodeText(bytes, start, end));
  }

  /** Consumes up to `count` bytes, and returns how many that was. Does not compact. */
  consume(count: number): number {
    const taken = Math.min(wholeNumber('count', count, 0), this.length);
    this.#window.start += taken;
    return taken;
  }

  /** Takes back `count` bytes that were consumed since the buffer was last compacted. */
  unconsume(count: number): void {
    this.#window.start -= wholeNumber('count', count, 0, this.bufferPosition());
  }

  /** The read position in the input. */
  streamPosition(): number {
    return this.#feed.places.offsetOf(this.#window.origin + this.#window.start);
  }

  /** The read position in the buffer. */
  bufferPosition(): number {
    return this.#window.start - this.#window.front;
  }

  /** Drops the consumed bytes and reads once. Returns the bytes read: 0 at the end, or if the buffer is full. */
  compactAndFill(): number {
    this.#checkOpen();
    this.#window.compact();
    return this.#placing(() => this.#feed.fill(false));
  }

  /** Compacts, and makes the capacity `min(capacity + additional, max)`. */
  growBuffer(additional: number, max: number): void {
    this.resizeBuffer(additional, max);
    this.#window.compact();
  }

  /** Makes the capacity `min(capacity + additional, max)` without compacting. A buffer never shrinks. */
  resizeBuffer(additional: number, max: number): void {
    const { capacity } = this.#window;
    const wanted = Math.min(
      capacity + wholeNumber('additional', additional, 0),
      wholeNumber('max', max, capacity),
    );
    this.#checkOpen();
    if (wanted <= capacity) return;
    wholeNumber('the new capacity', wanted, 1, LARGEST_CAPACITY);
    this.#placing(() => this.#window.resize(wanted));
  }

  #placing<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw this.#feed.places.placed(error);
    }
  }

  #checkOpen(): void {
    if (this.#window.isReleased) throw new SeqlaneError('CLOSED', 'the reader is closed');
  }

  /** Releases the input and the buffer. The input is also released once it has ended. */
  close(): void {
    this.#feed.release();
  }

  /** Closes the reader at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}

/** The buffer of a reader above. */
export function bufferOver(feed: Feed): BufferedReader {
  return new BufferedReader(feed as unknown as SyncInput);
}
