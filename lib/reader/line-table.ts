import type { Kernels } from '../backend/backend.js';
import type { Window } from '../buffer/window.js';

/** The line ends of a window, found many at a time. It notices when someone else has moved the window. */
export class LineTable {
  private readonly ends: Int32Array;
  private count = 0;
  /** The line that was found last. */
  private index = 0;
  /** Where the table's first line starts. */
  private start = -1;
  private generation = -1;
  /** The input from `clearFrom` to `clearTo` holds no LF, so a line that comes in pieces is searched once. */
  private clearFrom = -1;
  private clearTo = -1;

  constructor(
    private readonly window: Window,
    private readonly kernels: Kernels,
  ) {
    this.ends = new Int32Array(Math.min(window.capacity, 4096));
  }

  /** As `find`, if the window has moved on by exactly one line and the table has the next. Else -1. */
  advance(): number {
    const { window, ends, index } = this;
    const isNext = index + 1 < this.count && window.start === ends[index] + 1;
    if (!isNext || this.generation !== window.generation) return -1;
    this.index = index + 1;
    return ends[index + 1];
  }

  /** The LF that ends the line at the window's start, or -1 if the window has none. */
  find(): number {
    const { window, ends, index } = this;
    const start = index === 0 ? this.start : ends[index - 1] + 1;
    if (this.generation === window.generation && index < this.count && window.start === start)
      return ends[index];
    const lineFeed = this.advance();
    return lineFeed < 0 ? this.scan() : lineFeed;
  }

  private scan(): number {
    const { window } = this;
    const position = window.origin + window.start;
    const from =
      position === this.clearFrom ? Math.min(this.clearTo - window.origin, window.end) : window.start;
    this.index = this.count = 0;
    if (from === window.end) return -1;
    window.checkAttached();
    this.start = window.start;
    this.generation = window.generation;
    this.count = this.kernels.scanLines(window.bytes, from, window.end, this.ends);
    if (this.count > 0) return this.ends[0];
    this.clearFrom = position;
    this.clearTo = window.origin + window.end;
    return -1;
  }
}
