import { pathOf } from '../core/host.js';
import { fileInput } from '../source/files.js';
import { type Input, isPath, originOf, readerOf } from '../source/input.js';
import type { Origin } from '../source/origin.js';
import type { Counted } from './progress.js';

/** The lanes of a concatenated input. All are checked at the start, but a path is opened only when it is reached. */
export class LaneList implements Counted {
  /** The current lane, from 0. */
  index = -1;
  /** Of all lanes together. */
  size: number | undefined = 0;
  isStream = false;
  private readonly lanes: (string | Origin)[] = [];
  private current: Origin | undefined;
  private passed = 0;

  constructor(inputs: readonly Input[], autoClose: boolean) {
    const failures: unknown[] = [];
    for (const input of inputs) {
      try {
        this.add(isPath(input) ? pathOf(input) : originOf(input, readerOf(input), autoClose));
      } catch (error) {
        // The streams after it must be released too.
        failures.push(error);
      }
    }
    if (failures.length === 0) return;
    this.close();
    throw failures[0];
  }

  private add(input: string | Origin): void {
    const size = typeof input === 'string' ? fileInput.sizeOf(input) : input.size;
    // The origin of a pipe holds nothing open until it is read.
    const lane = typeof input === 'string' && size === undefined ? fileInput.open(input) : input;
    this.size = size === undefined || this.size === undefined ? undefined : this.size + size;
    this.isStream ||= typeof lane !== 'string' && lane.isStream;
    this.lanes.push(lane);
  }

  get count(): number {
    return this.lanes.length;
  }

  get hasNext(): boolean {
    return this.index + 1 < this.lanes.length;
  }

  get position(): number {
    return this.passed + (this.current?.position ?? 0);
  }

  /** The lanes after the current one, but for regular files. */
  get upcoming(): Origin[] {
    return this.lanes.slice(this.index + 1).filter((lane) => typeof lane !== 'string');
  }

  /** Opens the next lane, which the caller must close. */
  next(): Origin {
    const lane = this.lanes[this.index + 1];
    const origin = typeof lane === 'string' ? fileInput.open(lane) : lane;
    this.passed = this.position;
    this.current = origin;
    this.index++;
    return origin;
  }

  /** Releases the lanes that were not reached. */
  close(): void {
    for (const lane of this.upcoming) lane.close();
  }
}
