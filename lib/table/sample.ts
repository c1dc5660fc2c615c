// The stretch of text on which a reader decides what a file's columns hold.
import type { Window } from '../buffer/window.js';
import { LINE_FEED } from '../core/bytes.js';
import type { Lines } from '../reader/line-walker.js';

const SAMPLE_SIZE = 64 * 1024;

/** Whether the window has the whole sample that starts at `first`, with text to spare. */
export function exceedsSample(window: Window, first: Lines): boolean {
  return window.end - first.start > SAMPLE_SIZE;
}

/**
 * Where the whole lines within 64 KiB of the line `first` end, or undefined if more must be read to know. The
 * answer does not depend on how much the window holds beyond that. `isStuck` says that it can get no more.
 */
export function sampleEnd(window: Window, first: Lines, isStuck: boolean): number | undefined {
  if (!exceedsSample(window, first)) {
    if (window.hasEnded) return window.end;
    if (!isStuck) return undefined;
  }
  const limit = Math.min(window.end, first.start + SAMPLE_SIZE);
  return Math.max(first.after, window.bytes.lastIndexOf(LINE_FEED, limit - 1) + 1);
}
