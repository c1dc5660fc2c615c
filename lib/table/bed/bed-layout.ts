import { ROW_START } from '../../backend/sequence-kernels.js';
import type { Feed } from '../../buffer/feed.js';
import { SPACE, TAB } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import { Lines } from '../../reader/line-walker.js';
import { NO_ROW } from '../../reader/scanned-rows.js';
import { classifyAnnotation, isTrackLine, startsPlainly } from '../annotation-lines.js';
import { Leniency } from '../leniency.js';
import { sampleEnd } from '../sample.js';
import { TableRows } from '../table-rows.js';
import { INTEGERS, SCORE } from './bed-columns.js';
import { type BedShape, plainShape, sampledShape, setWidth, splitByShape } from './bed-shape.js';
import { ColumnEvidence } from './column-evidence.js';

/** What holds for all the rows of one track, or of a file without tracks. */
export interface BedLayout extends BedShape {
  /** How many columns are BED's own. */
  standard: number;
  /** Why that is fewer than a user would expect, if it is. */
  surprise?: string | undefined;
}

/** What the reader's options say of the layout. */
export interface LayoutRules {
  standardColumns: number | undefined;
  maxFields: number;
  validate: boolean;
}

/** Decides layouts from the rows at the start of a feed's window, and consumes nothing. */
export class LayoutSampler {
  private readonly rows: TableRows;

  constructor(
    private readonly feed: Feed,
    private readonly rules: LayoutRules,
  ) {
    this.rows = new TableRows(feed);
    this.rows.leniency = new Leniency('silent');
  }

  /** The layout of the track that starts with the row `first`, or undefined if more must be read to know. */
  decide(first: Lines, isStuck: boolean): BedLayout | undefined {
    const { standardColumns, maxFields, validate } = this.rules;
    const end = sampleEnd(this.feed.window, first, isStuck);
    let shape = plainShape(first, maxFields + 1);
    if (!shape && end !== undefined)
      shape = sampledShape(this.lines(first.start, end), maxFields + 1, standardColumns ?? 3);
    if (!shape) return undefined;
    if (standardColumns || shape.filled <= SCORE)
      return { ...shape, standard: standardColumns ?? shape.filled };
    if (end === undefined) return undefined;
    const evidence = this.gather(shape, first.start, end);
    this.rows.release();
    return { ...shape, standard: evidence.standardColumns(validate), surprise: evidence.surprise };
  }

  /** The rows in `bytes[start, end)` up to the next track, as one moving object. */
  private *lines(start: number, end: number): Generator<Lines> {
    const line = new Lines(this.feed.window);
    for (
      line.after = start;
      line.after < end && line.next() && !isTrackLine(line.bytes, line.start, line.end);
    ) {
      if (classifyAnnotation(line.bytes, line.start, line.end) === 'yield') yield line;
    }
  }

  /** Weighs the rows that have the shape. The kernel finds most, so that a small file is not slowed much. */
  private gather(shape: BedShape, start: number, end: number): ColumnEvidence {
    const { rows } = this;
    const evidence = new ColumnEvidence(shape.filled);
    const integers = INTEGERS.filter((column) => column < shape.fields);
    const line = new Lines(this.feed.window);
    const { bytes } = line;
    rows.setFields(shape.fields);
    for (line.after = start; line.after < end; ) {
      if (!shape.byBlanks && rows.scan(TAB, integers, line.after, end) !== NO_ROW) {
        const { table, stride, scanned } = rows;
        const hasSpaces = host.indexOf(rows.span(rows.from, rows.to), SPACE, 0) >= 0;
        let row = 0;
        for (; row < scanned; row += stride) {
          const at = table[row + ROW_START];
          if (!startsPlainly(bytes, at) && classifyAnnotation(bytes, at, table[row + stride - 1]) !== 'yield')
            break;
          if (evidence.add(rows, row) && hasSpaces)
            shape.holdsSpaces ||= rows.fieldTexts(row).some((text) => text.includes(' '));
        }
        line.after = table[row + ROW_START];
        if (row > 0) continue;
      }
      if (!line.next() || isTrackLine(bytes, line.start, line.end)) break;
      if (classifyAnnotation(bytes, line.start, line.end) !== 'yield') continue;
      const { bounds, fits } = splitByShape(line, shape, this.rules.maxFields + 1);
      if (fits) evidence.add(rows, rows.put(line, setWidth(line, bounds, shape.fields), integers));
    }
    return evidence;
  }
}
