import { CARRIAGE_RETURN, LINE_FEED } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import type { Source } from '../../core/stages.js';

const NOTHING = -1;

/**
 * Gives a file whose first line ends in a bare CR an LF in the place of each bare CR, so positions stay as they
 * are. Any other file passes through untouched once its first line has ended.
 */
export class LineEndings implements Source {
  kind: 'unknown' | 'line-feed' | 'carriage-return' = 'unknown';
  /** A CR that ended a read, whose meaning depends on the next byte; or that next byte, once it is known. */
  private held = NOTHING;
  private hasEnded = false;
  private readonly next = new Uint8Array(1);

  constructor(private readonly source: Source) {}

  read(target: Uint8Array, start: number, end: number): number {
    if (this.held !== NOTHING) return this.release(target, start);
    if (this.hasEnded) return 0;
    const count = this.source.read(target, start, end);
    if (this.kind === 'line-feed' || count <= 0) return count;

    const bytes = target.subarray(start, start + count);
    if (this.kind === 'unknown') {
      const lineFeed = host.indexOf(bytes, LINE_FEED, 0);
      const first = host.indexOf(lineFeed < 0 ? bytes : bytes.subarray(0, lineFeed), CARRIAGE_RETURN, 0);
      if (lineFeed >= 0 && (first < 0 || first === lineFeed - 1)) this.kind = 'line-feed';
      else if (first >= 0 && first < count - 1) this.kind = 'carriage-return';
    }
    if (this.kind === 'line-feed') return count;
    for (
      let at = host.indexOf(bytes, CARRIAGE_RETURN, 0);
      at >= 0;
      at = host.indexOf(bytes, CARRIAGE_RETURN, at + 1)
    ) {
      if (at === count - 1) {
        this.held = CARRIAGE_RETURN;
        return at > 0 ? at : this.release(target, start);
      }
      if (bytes[at + 1] !== LINE_FEED) bytes[at] = LINE_FEED;
    }
    return count;
  }

  private release(target: Uint8Array, start: number): number {
    let byte = this.held;
    let next = NOTHING;
    if (byte === CARRIAGE_RETURN) {
      const count = this.source.read(this.next, 0, 1);
      if (count < 0) return count;
      this.hasEnded = count === 0;
      next = this.hasEnded ? NOTHING : this.next[0];
      if (next !== LINE_FEED) byte = LINE_FEED;
      if (this.kind === 'unknown') this.kind = next === LINE_FEED ? 'line-feed' : 'carriage-return';
    }
    this.held = next;
    target[start] = byte;
    return 1;
  }

  isReady(): boolean {
    return this.source.isReady();
  }

  close(): void {
    this.source.close();
  }
}
