import { ROW_START } from '../../backend/sequence-kernels.js';
import { FIELDS } from '../../backend/table-kernels.js';
import { QUOTE, TAB } from '../../core/bytes.js';
import { wholeNumber } from '../../core/checks.js';
import { Lines, type LineWalker } from '../../reader/line-walker.js';
import type { Input } from '../../source/input.js';
import { AnnotationEngine, type AnnotationOptions } from '../annotation-engine.js';
import { isTrackLine, startsPlainly } from '../annotation-lines.js';
import { checkInterval, checkName, checkScore, isPlainStrand } from '../field-checks.js';
import { exceedsSample, sampleEnd } from '../sample.js';
import { splitAtBlanks } from '../split.js';
import { maxFieldsOf } from '../table-engine.js';
import { isTidy, tidyRow } from '../tidy.js';
import {
  BLOCK_COUNT,
  checkGeometry,
  checkType,
  END,
  INTEGERS,
  NAME,
  SCORE,
  START,
  STRAND,
  THICK_START,
} from './bed-columns.js';
import { type BedLayout, type LayoutRules, LayoutSampler } from './bed-layout.js';
import { checkSpecification } from './bed-rules.js';
import { setWidth, splitByShape } from './bed-shape.js';
import { type BedRecord, BedRowView, type BedView } from './bed-view.js';
import { isSamHeader, nameByRows } from './picard.js';
import { TrackSurvey } from './track-survey.js';

/** The options of a `BedParser`. Its metadata are comments, a header row, and `track` and `browser` lines. */
export interface BedOptions extends AnnotationOptions {
  /** The n of BEDn+m: 3 to 9, or 12. Default: as many as fit the rows in the first 64 KiB of each track. */
  standardColumns?: number;
  /** A row with more fields is an error. Default: 4096. */
  maxFields?: number;
}

/** In a file of up to this many stored bytes, each shard looks for the `track` lines above it. */
const SMALL_FILE = 1024 * 1024;

/** The machinery of a `BedParser`. */
export class BedEngine extends AnnotationEngine<BedView, BedRecord> {
  readonly view: BedRowView;
  protected readonly format = 'BED';
  protected readonly startColumn = START;
  private readonly rules: LayoutRules;
  private readonly sampler: LayoutSampler;
  private layout: BedLayout | undefined;
  /** Whether no row and no `track` line of the shard has been read. */
  private isAtShardStart = false;
  private survey: TrackSurvey | undefined;

  constructor(input: Input, options: BedOptions) {
    const standard = options?.standardColumns;
    const maxFields = maxFieldsOf(options);
    if (standard !== undefined && wholeNumber('standardColumns', standard, 3, 12) > 9 && standard < 12) {
      throw new RangeError(`standardColumns can't be ${standard}, as the three block columns go together`);
    }
    super(input, options);
    this.maxFields = maxFields;
    this.rules = { standardColumns: standard, maxFields, validate: this.validate };
    this.sampler = new LayoutSampler(this.feed, this.rules);
    this.view = new BedRowView(this.cursor);
  }

  protected override get isBelowRows(): boolean {
    return this.hasRows || this.isAtShardStart;
  }

  protected override report(line: LineWalker): void {
    super.report(line);
    if (!isTrackLine(line.bytes, line.start, line.end)) return;
    this.hasRows = this.isAtShardStart = false;
    this.cursor.forget();
  }

  protected override checkShardable(): void {
    this.hasRows = false;
    this.isAtShardStart = true;
  }

  protected override prepare(first: LineWalker): boolean {
    const { window, shard } = this.feed;
    this.split(first);
    if (isSamHeader(first)) {
      const end = sampleEnd(window, first, this.isStuck);
      if (end === undefined) return false;
      this.content = nameByRows(new Lines(window), end);
    }
    const sampled = this.sampler.decide(first, this.isStuck);
    if (!sampled) return false;
    this.adopt(first, shard ? this.asInWholeFile(first, sampled) : sampled);
    this.isAtShardStart = false;
    return true;
  }

  /** A shard's own sample starts in the middle of a track, or may be cut short. Reading the file's is dearer. */
  private asInWholeFile(first: LineWalker, sampled: BedLayout): BedLayout {
    const { window, origin, places, maxCapacity } = this.feed;
    const file = origin.seekable;
    if (!file || (!this.isAtShardStart && exceedsSample(window, first))) return sampled;
    const top = this.layout;
    const isLikeTop =
      top?.fields === sampled.fields && top.filled === sampled.filled && top.standard === sampled.standard;
    if (this.isAtShardStart && isLikeTop && file.size > SMALL_FILE) return top;
    this.survey ??= new TrackSurvey(file, maxCapacity, this.rules);
    return this.survey.layoutAt(places.offsetOf(window.origin + first.start)) ?? sampled;
  }

  private adopt(first: LineWalker, layout: BedLayout): void {
    const { fields, standard, surprise } = layout;
    const least = this.rules.standardColumns ?? 3;
    if (fields < least)
      throw this.widthFault(first, fields, `${least} or more fields between tabs or spaces`, true);
    this.layout = layout;
    this.delimiter = layout.byBlanks ? undefined : TAB;
    this.view.standard = standard;
    this.view.filled = layout.filled;
    this.integers = INTEGERS.filter((column) => column < standard);
    this.cursor.setFields(fields);
    if (surprise === undefined || this.validate) return;
    const reading = `columns ${standard + 1} and up are the file's own, and are in extra; set standardColumns to say otherwise`;
    this.feed.places.warnOnce('OWN_COLUMNS', `in one of the first rows, ${surprise}; so ${reading}`);
    this.checkUnmoved(first);
  }

  protected override splitUpTo(line: LineWalker, most: number): number[] {
    return this.delimiter === undefined ? splitAtBlanks(line, most) : super.splitUpTo(line, most);
  }

  protected fieldsOf(line: LineWalker): number[] {
    const layout = this.layout as BedLayout;
    const { fields } = layout;
    const { bounds, fits } = splitByShape(line, layout, this.maxFields + 1);
    const found = bounds.length / 2;
    this.checkFieldLimit(line, found);
    if (!this.hasRows) this.checkAgainstHeader(line, bounds);
    if (!fits)
      throw this.widthFault(line, found, `${layout.filled} fields, as in the first row`, found < fields);
    if (found > layout.filled)
      this.tolerate(line, 'strayTabs', 'FIELD_COUNT', `${line.quoted()} ends in a stray tab`);
    return setWidth(line, bounds, fields);
  }

  protected override skipPlain(first: number): number {
    const { cursor } = this;
    const { bytes, table, numbers, stride, scanned } = cursor;
    const { standard } = this.view;
    if (standard > THICK_START || this.validate) return first;
    const firstExtra = FIELDS + 2 * Math.max(standard, NAME + 1);
    let row = first;
    for (; row < scanned; row += stride) {
      if (!startsPlainly(bytes, table[row + ROW_START]) || bytes[table[row + FIELDS + 1] - 1] <= QUOTE) break;
      if (!(numbers[row + START] <= numbers[row + END])) break;
      if (stride > FIELDS + 2 * NAME && !isTidy(bytes, table, row + FIELDS + 2 * NAME)) break;
      if (standard > SCORE && !(numbers[row + SCORE] >= 0) && checkScore(cursor, row, SCORE) !== undefined)
        break;
      for (let field = firstExtra; field < stride; field += 2)
        if (!isTidy(bytes, table, row + field)) return row;
      if (standard <= STRAND) continue;
      const strand = row + FIELDS + 2 * STRAND;
      if (table[strand + 1] - table[strand] !== 1 || !isPlainStrand(bytes[table[strand]])) break;
    }
    return row;
  }

  protected check(row: number): string | undefined {
    const { cursor } = this;
    const { standard } = this.view;
    let reason =
      tidyRow(cursor, row, -1) ?? checkName(cursor, row, 'chrom') ?? checkInterval(cursor, row, START);
    for (let column = SCORE; reason === undefined && column < standard && column <= BLOCK_COUNT; column++) {
      reason = checkType(cursor, row, column);
      if (reason !== undefined && !cursor.leniency.pending)
        reason += `; if the file has columns of its own here, set standardColumns to ${column}`;
    }
    if (standard > THICK_START) reason ??= checkGeometry(cursor, row, standard);
    return reason ?? (this.validate ? checkSpecification(cursor, row, standard) : undefined);
  }

  protected override release(): void {
    this.survey?.close();
    super.release();
  }
}
