import type { Feed } from '../buffer/feed.js';
import type { Window } from '../buffer/window.js';
import { findLineFeed, LINE_FEED } from '../core/bytes.js';
import { describeCharacter } from '../sequence/stray-text.js';
import { isWhiteSpace } from './index-alphabets.js';

export const NO_BYTE = -1;

/** Where a line starts: its offset, and how many lines lie before it. */
export type Spot = [offset: number, linesBefore: number];

/** Moves through a file a line at a time. It never holds a line that it measures, however long that is. */
export class LineMeasurer {
  /** Of the line that was measured last. A last line without an ending counts as having an LF. */
  bases = 0;
  width = 0;
  /** Its letters' entries in their table, joined by OR. */
  kinds = 0;
  private readonly window: Window;

  constructor(private readonly feed: Feed) {
    this.window = feed.window;
  }

  get position(): number {
    return this.window.origin + this.window.start;
  }

  get spot(): Spot {
    return [this.position, this.feed.line];
  }

  /** The next byte, or `NO_BYTE` at the end. */
  peek(): number {
    const { window } = this;
    return window.available > 0 || this.feed.refill(false) > 0 ? window.bytes[window.start] : NO_BYTE;
  }

  /** Brings the next line into the window, or `enough` bytes of it, and returns where that ends. */
  buffer(enough = Number.POSITIVE_INFINITY): number {
    const { window, feed } = this;
    for (let searched = 0; ; ) {
      const lineFeed = findLineFeed(window.bytes, window.start + searched, window.end);
      searched = window.available;
      if (lineFeed < window.end || window.hasEnded || searched >= enough) return lineFeed;
      if (feed.refill(false) === 0 && !window.hasEnded) {
        if (Number.isFinite(enough)) return window.end;
        const reason = `the line does not end within ${feed.maxCapacity} bytes; if it really is that long, raise maxCapacity`;
        throw feed.places.fault('LIMIT_EXCEEDED', reason, ...this.spot);
      }
    }
  }

  pass(lineFeed: number): void {
    this.window.start = Math.min(lineFeed + 1, this.window.end);
    this.feed.line++;
  }

  /** Consumes a line of `letters`, which may end in white space. If something else is in it, describes that. */
  measure(letters: Uint8Array): string | undefined {
    const { window } = this;
    const lineStart = this.position;
    let kinds = 0;
    let next: number;
    do {
      // The LF that follows the window's contents ends this loop.
      const { bytes } = window;
      let at = window.start;
      for (let kind = letters[bytes[at]]; kind !== 0; kind = letters[bytes[++at]]) kinds |= kind;
      window.start = at;
      next = this.peek();
    } while (next !== NO_BYTE && letters[next] !== 0);
    this.kinds = kinds;
    this.bases = this.position - lineStart;
    const stray = next;
    for (; next !== LINE_FEED && isWhiteSpace(next); next = this.peek()) window.start++;
    if (next !== LINE_FEED && next !== NO_BYTE) {
      if (stray < 0x80) return describeCharacter(Uint8Array.of(stray), 0, 1);
      const end = this.buffer(4);
      return describeCharacter(window.bytes, window.start, end);
    }
    this.width = this.position + 1 - lineStart;
    this.pass(window.start);
    return undefined;
  }
}
