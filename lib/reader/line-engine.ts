import { type BufferedReader, bufferOver } from '../buffer/buffered-reader.js';
import { Feed, streamError } from '../buffer/feed.js';
import { enterShard } from '../buffer/sharding.js';
import type { Window } from '../buffer/window.js';
import { findLineFeed, LINE_FEED, PLUS, textEnd } from '../core/bytes.js';
import { wholeNumber } from '../core/checks.js';
import { EOFError, LineIteratorError, SeqlaneError } from '../core/errors.js';
import { PENDING } from '../core/stages.js';
import { decodeText, excerpt } from '../core/text.js';
import type { Input } from '../source/input.js';
import type { ReaderOptions } from '../source/reader-options.js';
import { END, type Items, Iteration, isSliceOver, WAIT } from './iteration.js';
import { LineTable } from './line-table.js';
import { outOfLine } from './out-of-line.js';

/** The options of a `LineIterator`. */
export interface LineIteratorOptions extends ReaderOptions {
  /** Lets the buffer grow, up to `maxCapacity`, for a line that does not fit. Default: false. */
  growthEnabled?: boolean;
}

/** The machinery of a `LineIterator`, whose methods say what these do. */
export class LineEngine {
  /** The public iterator, whose `close` a subclass may have extended. */
  owner: { close(): void } = this;
  readonly isStream: boolean;
  protected readonly feed: Feed;
  private readonly window: Window;
  private table: LineTable;
  private readonly growthEnabled: boolean;
  private readonly buffered: BufferedReader;
  protected lineNumber = 0;
  protected linePosition = 0;
  private failure: { error: unknown } | undefined;
  private readonly findLineSlowly = outOfLine(() => {
    const lineFeed = this.findLine(false);
    return typeof lineFeed === 'number' ? lineFeed : -1;
  });

  /** A feed is that of a reader of records, whose lines these are. */
  constructor(input: Input | Feed, options: LineIteratorOptions = {}) {
    const feed = input instanceof Feed ? input : new Feed(input, options, 'lines');
    this.feed = feed;
    this.window = feed.window;
    this.table = new LineTable(feed.window, feed.backend.kernels);
    this.buffered = bufferOver(feed);
    this.isStream = feed.isStream;
    this.growthEnabled = input === feed || (options.growthEnabled ?? false);
    if (input === feed) return;
    feed.onAbort = () => this.fail(options.signal?.reason);
    if (!feed.origin.isPipe && !this.isStream) this.read(false);
    if (options.shard) this.enterShard();
  }

  private enterShard(): void {
    try {
      // The first line's ending tells whether the file can be cut at LFs.
      while (this.table.find() < 0 && this.window.available < this.window.capacity && this.read(false) > 0);
      enterShard(this.feed, () => true);
    } catch (error) {
      throw this.fail(error);
    }
    this.table = new LineTable(this.window, this.feed.backend.kernels);
    this.read(false);
  }

  get buffer(): BufferedReader {
    return this.buffered;
  }

  private fail(error: unknown): unknown {
    this.failure ??= { error: this.feed.places.placed(error) };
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
      if (window.hasEnded && !this.nextLane()) return window.available > 0 ? window.end : this.end();
      if ((mayDefer && isSliceOver()) || this.read(mayDefer) === PENDING) return WAIT;
    }
  }

  /** Moves on to the next lane, if this one is consumed and there is another. The window must have ended. */
  protected nextLane(): boolean {
    try {
      if (this.window.available > 0 || !this.feed.nextLane()) return false;
    } catch (error) {
      throw this.fail(error);
    }
    this.table = new LineTable(this.window, this.feed.backend.kernels);
    return true;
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

  pollLine(mayDefer: boolean): Uint8Array | typeof END | typeof WAIT {
    const lineFeed = this.findLine(mayDefer);
    return typeof lineFeed === 'number' ? this.takeLine(lineFeed) : lineFeed;
  }

  nextLine(): Uint8Array | null {
    let lineFeed = this.table.advance();
    if (lineFeed < 0) lineFeed = this.findLineSlowly();
    return lineFeed < 0 ? null : this.takeLine(lineFeed);
  }

  hasMore(): boolean {
    const { window } = this;
    if (window.isReleased && !this.failure) return false;
    while (window.available === 0) {
      if (window.hasEnded && !this.nextLane()) return this.end() !== END;
      this.read(false);
    }
    return true;
  }

  nextCompleteLine(): Uint8Array {
    const { window } = this;
    this.checkOpen();
    if (window.available === 0 && !this.isStream) this.hasMore();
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

  peek(count: number): Uint8Array {
    const { window } = this;
    const isUnread = window.origin + window.end === 0 && !window.hasEnded;
    if (isUnread && !this.isStream && !window.isReleased) this.read(false);
    return this.buffered.peek(count);
  }

  readExact(count: number): Uint8Array {
    const { window, feed } = this;
    this.checkOpen();
    while (window.available < wholeNumber('count', count, 0)) {
      if (window.hasEnded && !this.nextLane())
        throw new EOFError(`${count} bytes were asked for, but only ${window.available} are left`);
      this.read(false);
    }
    const bytes = this.buffered.peek(count);
    window.start += count;
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) feed.line++;
    return bytes;
  }

  getLineNumber(): number {
    return this.lineNumber;
  }

  getFilePosition(): number {
    return this.lineNumber === 0 ? 0 : this.feed.places.offsetOf(this.linePosition);
  }

  streamPosition(): number {
    return this.buffered.streamPosition();
  }

  bufferPosition(): number {
    return this.buffered.bufferPosition();
  }

  strings(): Items<string> {
    return new Iteration<string>(this, (mayDefer) => {
      const lineFeed = this.findLine(mayDefer);
      if (typeof lineFeed !== 'number') return lineFeed;
      this.window.checkAttached();
      const { bytes, start } = this.window;
      let text: string;
      try {
        text = decodeText(bytes, start, textEnd(bytes, start, lineFeed));
      } catch (error) {
        throw this.fail(error);
      }
      this.consumeLine(lineFeed);
      return text;
    });
  }

  wait(): Promise<void> {
    return this.feed.wait();
  }

  close(): void {
    this.feed.release();
  }

  leave(): void {
    this.owner.close();
  }
}
