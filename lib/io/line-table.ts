import type { Kernels } from '../backend/backend.js';
import type { Window } from './window.js';

/** The line ends of a window, found many at a time. It notices when someone else has moved the window. */
export class LineTable {
  private readonly ends: Int32Array;
  private count = 0;
  /** `ends[index]` ends the line that starts at `start`. */
  private index = 0;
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

  /** The LF that ends the line at the window's start, or -1 if the window has none. */
  find(): number {
    const { window, ends } = this;
    if (this.generation === window.generation && this.index < this.count) {
      if (window.start === ends[this.index] + 1 && this.index + 1 < this.count) {
        this.start = window.start;
        return ends[++this.index];
      }
      if (window.start === this.start) return ends[this.index];
    }
    return this.scan();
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
