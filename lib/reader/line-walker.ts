import type { Feed } from '../buffer/feed.js';
import type { Window } from '../buffer/window.js';
import { findLineFeed, isBlank, LINE_FEED, textEnd } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import { excerpt } from '../core/text.js';

/** A message shows no more of a line than this, so waiting for this much makes it the same at any capacity. */
const ENOUGH_TO_DESCRIBE = 64;

/** Walks over the lines from a window's start without consuming them. */
export class Lines {
  readonly bytes: Uint8Array;
  readonly hasEnded: boolean;
  /** The current line's text is `bytes[start, end)`, and the next line starts at `after`. */
  start: number;
  end: number;
  after: number;
  /** How many lines lie between the window's start and the current one. */
  index = -1;
  private readonly limit: number;

  constructor(window: Window) {
    this.bytes = window.bytes;
    this.hasEnded = window.hasEnded;
    this.limit = window.end;
    this.start = this.end = this.after = window.start;
  }

  /** Moves to the next line, if it is whole. The input's last line needs no LF. */
  next(): boolean {
    const lineFeed = findLineFeed(this.bytes, this.after, this.limit);
    if (lineFeed === this.limit && (!this.hasEnded || this.after === lineFeed)) return false;
    this.start = this.after;
    this.end = textEnd(this.bytes, this.start, lineFeed);
    this.after = Math.min(lineFeed + 1, this.limit);
    this.index++;
    return true;
  }

  /** Moves to the next line if enough of it is there to tell what it is. It may then be only a beginning. */
  glimpse(): boolean {
    if (this.next()) return true;
    if (this.limit - this.after < ENOUGH_TO_DESCRIBE) return false;
    this.start = this.after;
    this.end = this.after = this.limit;
    this.index++;
    return true;
  }

  /** The line's first byte. For an empty line that is its ending. */
  get first(): number {
    return this.bytes[this.start];
  }

  /** Whether the line has its LF. */
  get isTerminated(): boolean {
    return this.after > this.start && this.bytes[this.after - 1] === LINE_FEED;
  }

  /** Where the line ends without its trailing spaces and tabs. */
  get trimmedEnd(): number {
    let { end } = this;
    while (end > this.start && isBlank(this.bytes[end - 1])) end--;
    return end;
  }

  /** Steps back, so that `next` gives the current line again. */
  back(): void {
    this.after = this.start;
    this.index--;
  }

  /** The line, for a message. */
  quoted(): string {
    return excerpt(this.bytes, this.start, this.end);
  }
}

/** The lines of a record on a careful path, which can consume them or blame one. */
export class LineWalker extends Lines {
  constructor(
    private readonly feed: Feed,
    /** The number of the record that is being read, for errors. */
    readonly record: number,
  ) {
    super(feed.window);
  }

  /** Consumes the window up to the next line. */
  consume(): void {
    this.feed.window.start = this.after;
    this.feed.line += this.index + 1;
    this.index = -1;
  }

  /** An error at the current line, or at the one that starts at `start` and has that `index`. */
  fault(code: string, reason: string, start = this.start, index = this.index): ParseError {
    const { feed } = this;
    return feed.places.fault(code, reason, feed.window.origin + start, feed.line + index, this.record);
  }
}
