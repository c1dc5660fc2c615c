import { findLineFeed, LINE_FEED, PLUS, textEnd } from '../bytes.js';
import { EOFError, LineIteratorError, SeqlaneError } from '../errors.js';
import { wholeNumber } from '../options.js';
import { END, type Items, Iteration, isSliceOver, WAIT } from '../reader/iteration.js';
import { outOfLine } from '../reader/out-of-line.js';
import { decodeText, excerpt } from '../text.js';
import { BufferedReader } from './buffered-reader.js';
import { Feed, streamError } from './feed.js';
import type { Input } from './input.js';
import { LineTable } from './line-table.js';
import type { ReaderOptions } from './options.js';
import { PENDING } from './source.js';
import type { Window } from './window.js';

/** The options of a `LineIterator`. */
export interface LineIteratorOptions extends ReaderOptions {
  /** Lets the buffer grow, up to `maxCapacity`, for a line that does not fit. Default: false. */
  growthEnabled?: boolean;
}

class LineIteration extends Iteration<Uint8Array> {
  constructor(private readonly lines: LineIterator) {
    super(lines, (mayDefer) => lines.pollLine(mayDefer));
  }

  override next(): IteratorResult<Uint8Array, undefined> {
    const line = this.lines.nextLine();
    // With one place that makes the result, the compiler need not allocate it.
    return { value: line ?? undefined, done: line === null } as IteratorResult<Uint8Array, undefined>;
  }
}

/** The lines of a text, without their endings. Bytes are borrowed until the next call that moves or refills. */
export class LineIterator {
  /** @internal */
  readonly isStream: boolean;
  /** @internal */
  protected readonly feed: Feed;
  private readonly window: Window;
  private table: LineTable;
  private readonly growthEnabled: boolean;
  private readonly buffered: BufferedReader;
  /** @internal */
  protected lineNumber = 0;
  /** @internal */
  protected linePosition = 0;
  private failure: { error: unknown } | undefined;
  private readonly findLineSlowly = outOfLine(() => {
    const lineFeed = this.findLine(false);
    return typeof lineFeed === 'number' ? lineFeed : -1;
  });

  constructor(input: Input, options?: LineIteratorOptions);
  /** @internal The lines under a reader of records. */
  constructor(feed: Feed);
  constructor(input: Input | Feed, options: LineIteratorOptions = {}) {
    const feed = input instanceof Feed ? input : new Feed(input, options, 'lines');
    this.feed = feed;
    this.window = feed.window;
    this.table = new LineTable(feed.window, feed.backend.kernels);
    this.buffered = new BufferedReader(feed);
    this.isStream = feed.origin.isStream;
    this.growthEnabled = input === feed || (options.growthEnabled ?? false);
    if (input === feed) return;
    feed.onAbort = () => this.fail(options.signal?.reason);
    if (!feed.origin.isPipe) this.read(false);
    if (options.shard) this.enterShard();
  }

  private enterShard(): void {
    try {
      // The first line's ending tells whether the file can be cut at LFs.
      while (this.table.find() < 0 && this.window.available < this.window.capacity && this.read(false) > 0);
      this.feed.enterShard(() => true);
    } catch (error) {
      throw this.fail(error);
    }
    this.table = new LineTable(this.window, this.feed.backend.kernels);
    this.read(false);
  }

  /** The `BufferedReader` underneath, which holds the decoded text. */
  get buffer(): BufferedReader {
    return this.buffered;
  }

  private fail(error: unknown): unknown {
    this.failure ??= { error: this.feed.placed(error) };
    this.feed.release();
    return this.failure.error;
  }

  private checkOpen(): void {
    if (this.failure) throw this.failure.error;
    if (this.window.isReleased) throw new SeqlaneError('CLOSED', 'the reader is closed');
  }

  /** Compacts, grows if the buffer is full, and reads once. */
  private read(mayDefer: boolean): number {
    const { window, feed } = this;
    this.checkOpen();
    if (this.isStream && !mayDefer) throw streamError();
    if (window.available === window.capacity && !(this.growthEnabled && window.capacity < feed.maxCapacity)) {
      const remedy = this.growthEnabled ? 'raise maxCapacity' : 'set growthEnabled, or raise capacity';
      const place = feed.shard ? `the line at byte ${this.streamPosition()}` : `line ${feed.line + 1}`;
      const reason = `${place} does not fit in ${window.capacity} bytes; ${remedy}`;
      throw new LineIteratorError('BUFFER_TOO_SMALL', `${feed.path ?? '<input>'}: ${reason}`);
    }
    try {
      return feed.refill(mayDefer);
    } catch (error) {
      throw this.fail(error);
    }
  }

  /** Where the next line ends, refilling as needed. */
  private findLine(mayDefer: boolean): number | typeof END | typeof WAIT {
    const { window } = this;
    for (;;) {
      const lineFeed = this.table.find();
      if (lineFeed >= 0) return lineFeed;
      if (window.hasEnded) return window.available > 0 ? window.end : this.end();
      if ((mayDefer && isSliceOver()) || this.read(mayDefer) === PENDING) return WAIT;
    }
  }

  private end(): typeof END {
    if (this.failure) throw this.failure.error;
    this.feed.detach();
    this.feed.close();
    return END;
  }

  /** Consumes the line that ends at `lineFeed`, and returns where its text ends. */
  private consumeLine(lineFeed: number): number {
    const { window } = this;
    const { start } = window;
    this.lineNumber = ++this.feed.line;
    this.linePosition = window.origin + start;
    window.start = lineFeed < window.end ? lineFeed + 1 : lineFeed;
    return textEnd(window.bytes, start, lineFeed);
  }

  private takeLine(lineFeed: number): Uint8Array {
    const { start, memory } = this.window;
    return new Uint8Array(memory, start, this.consumeLine(lineFeed) - start);
  }

  /** @internal */
  pollLine(mayDefer: boolean): Uint8Array | typeof END | typeof WAIT {
    const lineFeed = this.findLine(mayDefer);
    return typeof lineFeed === 'number' ? this.takeLine(lineFeed) : lineFeed;
  }

  /** The next line, or `null` at the end. Empty lines are lines. */
  nextLine(): Uint8Array | null {
    let lineFeed = this.table.advance();
    if (lineFeed < 0) lineFeed = this.findLineSlowly();
    return lineFeed < 0 ? null : this.takeLine(lineFeed);
  }

  /** Whether `nextLine()` has a line to give. It may refill. */
  hasMore(): boolean {
    const { window } = this;
    if (window.isReleased && !this.failure) return false;
    while (window.available === 0) {
      if (window.hasEnded) return this.end() !== END;
      this.read(false);
    }
    return true;
  }

  /** The next line, only if it is whole in the buffer. Never compacts, and fills once if the buffer is empty. */
  nextCompleteLine(): Uint8Array {
    const { window } = this;
    this.checkOpen();
    if (window.available === 0 && !window.hasEnded && !this.isStream) this.read(false);
    if (window.available > 0) return this.takeLine(this.findWholeLine());
    if (window.hasEnded) throw new LineIteratorError('EOF', 'there are no more lines');
    throw new LineIteratorError('EMPTY_BUFFER', 'the buffer is empty, and a stream can only be awaited');
  }

  private findWholeLine(): number {
    const { window } = this;
    const lineFeed = this.table.find();
    if (lineFeed >= 0) return lineFeed;
    if (window.hasEnded && window.available > 0) return window.end;
    throw new LineIteratorError('INCOMPLETE_LINE', `line ${this.feed.line + 1} is not whole in the buffer`);
  }

  /** The next line, which must start with `+` and be whole in the buffer. Never refills. */
  consumeLineScalar(): Uint8Array {
    this.checkOpen();
    const { bytes, start, end } = this.window;
    if (start < end && bytes[start] !== PLUS) {
      const found = excerpt(bytes, start, textEnd(bytes, start, findLineFeed(bytes, start, end)));
      throw new LineIteratorError(
        'OTHER',
        `line ${this.feed.line + 1} should start with '+', but is ${found}`,
      );
    }
    return this.takeLine(this.findWholeLine());
  }

  /** The next `count` bytes, or all that are buffered if that is fewer. Consumes nothing. */
  peek(count: number): Uint8Array {
    const { window } = this;
    const isUnread = window.origin + window.end === 0 && !window.hasEnded;
    if (isUnread && !this.isStream && !window.isReleased) this.read(false);
    return this.buffered.peek(count);
  }

  /** Consumes exactly `count` bytes, line endings and all. Throws `EOFError` if the input has fewer. */
  readExact(count: number): Uint8Array {
    const { window, feed } = this;
    this.checkOpen();
    while (window.available < wholeNumber('count', count, 0)) {
      if (window.hasEnded)
        throw new EOFError(`${count} bytes were asked for, but only ${window.available} are left`);
      this.read(false);
    }
    const bytes = this.buffered.peek(count);
    window.start += count;
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) feed.line++;
    return bytes;
  }

  /** The number of the last line returned, from 1, or 0 before any. In a shard it counts from the shard's start. */
  getLineNumber(): number {
    return this.lineNumber;
  }

  /** Where the last line returned starts, or 0 before any. */
  getFilePosition(): number {
    return this.lineNumber === 0 ? 0 : this.feed.offsetOf(this.linePosition);
  }

  /** Where the next line starts in the input. */
  streamPosition(): number {
    return this.buffered.streamPosition();
  }

  /** Where the next line starts in the buffer. */
  bufferPosition(): number {
    return this.buffered.bufferPosition();
  }

  /** The lines as strings, which are safe to keep. */
  strings(): Items<string> {
    return new Iteration<string>(this, (mayDefer) => {
      const lineFeed = this.findLine(mayDefer);
      if (typeof lineFeed !== 'number') return lineFeed;
      this.window.checkAttached();
      const { bytes, start } = this.window;
      return decodeText(bytes, start, this.consumeLine(lineFeed));
    });
  }

  /** The lines as borrowed bytes. */
  [Symbol.iterator](): Iterator<Uint8Array, undefined> {
    return new LineIteration(this);
  }

  /** The lines as borrowed bytes, without blocking the event loop. */
  [Symbol.asyncIterator](): AsyncIterator<Uint8Array, undefined> {
    return new LineIteration(this)[Symbol.asyncIterator]();
  }

  /** @internal */
  wait(): Promise<void> {
    return this.feed.wait();
  }

  /** Releases the input. The end, a fault in the input and leaving a loop early do so too. */
  close(): void {
    this.feed.release();
  }

  /** Closes the iterator at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}
