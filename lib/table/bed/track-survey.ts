import { Feed } from '../../buffer/feed.js';
import { SourceFault } from '../../core/errors.js';
import { Lines } from '../../reader/line-walker.js';
import type { Seekable } from '../../source/origin.js';
import { classifyAnnotation, countHeaderNames, isTrackLine } from '../annotation-lines.js';
import { START } from './bed-columns.js';
import { type BedLayout, type LayoutRules, LayoutSampler } from './bed-layout.js';

/**
 * Finds for a shard the layout that a reader of the whole file has at some row. The `track` line that counts
 * may lie anywhere above the shard and its sample may run past it, so this reads the file from its start.
 */
export class TrackSurvey {
  private readonly feed: Feed;
  private readonly sampler: LayoutSampler;
  private layout: BedLayout | undefined;
  private isDue = true;

  constructor(file: Seekable, maxCapacity: number, rules: LayoutRules) {
    const stored = file.range(0, file.size);
    const reader = {
      readInto: (target: Uint8Array) => stored.read(target, 0, target.length),
      close: () => stored.close(),
    };
    this.feed = new Feed(reader, { maxCapacity, threads: 1, onWarning() {} }, 'records');
    this.sampler = new LayoutSampler(this.feed, rules);
  }

  /** The layout of the row at `offset` of the text. Offsets must rise from call to call. */
  layoutAt(offset: number): BedLayout | undefined {
    const { feed } = this;
    for (let isStuck = false; !this.advance(offset, isStuck) && !isStuck; ) {
      try {
        isStuck = feed.refill(false) === 0 && !feed.window.hasEnded;
      } catch (error) {
        // The shard in which the damage lies reports it.
        if (!(error instanceof SourceFault)) throw error;
        isStuck = true;
      }
    }
    return this.layout;
  }

  /** Consumes the lines up to `offset`. False if more must be read first. */
  private advance(offset: number, isStuck: boolean): boolean {
    const { window } = this.feed;
    for (const line = new Lines(window); window.origin + window.start <= offset; window.start = line.after) {
      if (!line.next()) return window.hasEnded;
      const { bytes, start, end } = line;
      this.isDue ||= isTrackLine(bytes, start, end);
      if (!this.isDue || classifyAnnotation(bytes, start, end) !== 'yield') continue;
      if (countHeaderNames(line, START, true) > 0) continue;
      const layout = this.sampler.decide(line, isStuck);
      if (!layout) return false;
      this.layout = layout;
      this.isDue = false;
    }
    return true;
  }

  close(): void {
    this.feed.release();
  }
}
