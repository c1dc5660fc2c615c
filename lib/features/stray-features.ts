// Features below GFF3's sequences, as when two such files were joined. FASTA would take them for bases.
import { ROW_LINE, ROW_START } from '../backend/sequence-kernels.js';
import { FIELDS } from '../backend/table-kernels.js';
import type { Feed } from '../buffer/feed.js';
import { findLineFeed, NUMBER_SIGN, TAB } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import { asciiText, excerpt } from '../core/text.js';
import { hasInterval } from '../table/annotation-lines.js';
import { splitAt } from '../table/split.js';
import { COLUMNS, PHASE, START, STRAND } from './feature-columns.js';

/** A feature shows within this much of its line, so a chromosome on one line need not be held. */
const ENOUGH = 1024;
const STRIDE = FIELDS + 2;

function isFeature(bytes: Uint8Array, start: number, end: number): boolean {
  const bounds = splitAt(TAB, { bytes, start, end: Math.min(end, start + ENOUGH) }, COLUMNS);
  if (bytes[start] === NUMBER_SIGN || bounds.length <= 2 * PHASE || !hasInterval(bytes, bounds, START))
    return false;
  return /^"?[-+.?*]"?$/.test(asciiText(bytes, bounds[2 * STRAND], bounds[2 * STRAND + 1]));
}

/** Looks through text for a line that is a feature. */
export class FeatureSearch {
  /** Where the last search stopped, and how many lines it passed. */
  at = 0;
  lines = 0;
  private readonly table = new Int32Array(4096);

  constructor(private readonly feed: Feed) {}

  /** Searches `bytes[start, end)`. Unless that `isAll`, it stops before an unfinished line that is short. */
  find(bytes: Uint8Array, start: number, end: number, isAll: boolean): boolean {
    const { table } = this;
    this.lines = 0;
    for (this.at = start; this.at < end; ) {
      // Lines without a tab are rows of one field, which the kernel passes and counts.
      const count = this.feed.backend.kernels.scanDelimited(bytes, this.at, end, TAB, 1, table);
      this.at = table[count * STRIDE + ROW_START];
      this.lines += table[count * STRIDE + ROW_LINE];
      if (count > 0) continue;
      const lineFeed = findLineFeed(bytes, this.at, end);
      if (lineFeed === end && !isAll && end - this.at < ENOUGH) break;
      if (isFeature(bytes, this.at, lineFeed)) return true;
      this.at = Math.min(lineFeed + 1, end);
      if (lineFeed < end) this.lines++;
    }
    return false;
  }

  /** The error for what was found. `origin` is where `bytes` starts, and `linesBefore` lie before the search. */
  fault(bytes: Uint8Array, origin: number, linesBefore: number): ParseError {
    const line = excerpt(bytes, this.at, findLineFeed(bytes, this.at, this.at + 40));
    const advice = 'if files were joined, read them one by one, or move all features above one ##FASTA';
    const reason = `a feature stands below the sequences, where GFF3 allows none: ${line}...; ${advice}`;
    return this.feed.places.fault('UNEXPECTED_LINE', reason, origin + this.at, linesBefore + this.lines);
  }
}
