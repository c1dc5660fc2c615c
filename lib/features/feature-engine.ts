import { ROW_START } from '../backend/sequence-kernels.js';
import { FIELDS } from '../backend/table-kernels.js';
import { DOT, GREATER_THAN, NUMBER_SIGN, ZERO } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import type { LineWalker } from '../reader/line-walker.js';
import type { Input } from '../source/input.js';
import { AnnotationEngine, type AnnotationOptions } from '../table/annotation-engine.js';
import { hasInterval, startsPlainly } from '../table/annotation-lines.js';
import { checkInterval, checkName, checkScore, checkStrand, isPlainStrand } from '../table/field-checks.js';
import { countFilled } from '../table/split.js';
import { isTidy, tidyRow } from '../table/tidy.js';
import { type AttributeFault, emptyAttributes, invalid, skipBlanks } from './attributes.js';
import {
  ATTRIBUTES,
  COLUMNS,
  checkPhase,
  END,
  type FeatureFormat,
  PHASE,
  SCORE,
  SOURCE,
  START,
  STRAND,
  TYPE,
} from './feature-columns.js';
import { checkAttributeRules, checkColumnRules } from './feature-rules.js';
import { type FeatureRecord, FeatureRowView, type FeatureView } from './feature-view.js';

/** The nine columns that GFF3 and GTF share, which is all the machinery of a `GtfParser`. */
export class FeatureEngine extends AnnotationEngine<FeatureView, FeatureRecord> {
  readonly view: FeatureRowView;
  protected readonly startColumn = START;

  constructor(input: Input, options: AnnotationOptions, format: FeatureFormat) {
    super(input, options);
    this.cursor.setFields(COLUMNS);
    this.integers = [START, END, SCORE];
    this.view = new FeatureRowView(this.cursor, format);
  }

  protected get format(): string {
    return this.view.format.toUpperCase();
  }

  protected fieldsOf(line: LineWalker): number[] {
    const bounds = this.split(line);
    const found = bounds.length / 2;
    if (!this.hasRows) this.checkAgainstHeader(line, bounds);
    if (found > COLUMNS) return this.joinAttributes(line, bounds);
    if (found === COLUMNS) return bounds;
    // Where every row so far had nine, an unfinished one of eight was cut.
    const isCut = !line.isTerminated && this.hasRows && this.cursor.leniency.minds('eightColumns');
    if (found < ATTRIBUTES || isCut) throw this.widthFault(line, found, '9 fields between tabs', true);
    this.tolerate(
      line,
      'eightColumns',
      'FIELD_COUNT',
      `expected 9 fields between tabs, found 8 in ${line.quoted()}`,
    );
    return [...bounds, line.end, line.end];
  }

  /** The ninth column takes in the tabs after it, unless only blanks or GTF's comment follow. */
  private joinAttributes(line: LineWalker, bounds: number[]): number[] {
    const { bytes } = line;
    const found = bounds.length / 2;
    const reason = `expected 9 fields between tabs, found ${found} in ${line.quoted()}`;
    const nine = bounds.slice(0, 2 * COLUMNS);
    if (this.view.format === 'gtf' && bytes[skipBlanks(bytes, bounds[2 * COLUMNS], line.end)] === NUMBER_SIGN)
      return nine;
    if (countFilled(line, bounds) <= COLUMNS) {
      this.tolerate(line, 'strayTabs', 'FIELD_COUNT', reason);
      return nine;
    }
    if (!hasInterval(bytes, bounds, START))
      throw this.widthFault(line, found, '9 fields between tabs', false);
    const startsFeature = (column: number) =>
      found >= column + ATTRIBUTES && hasInterval(bytes, bounds, column + START);
    if (startsFeature(ATTRIBUTES) || startsFeature(COLUMNS))
      throw line.fault(
        'FIELD_COUNT',
        `${reason}; it holds a second feature, as when a line break is missing`,
      );
    this.tolerate(line, 'tabInAttributes', 'FIELD_COUNT', reason);
    nine[2 * COLUMNS - 1] = line.trimmedEnd;
    return nine;
  }

  protected override skipPlain(first: number): number {
    const { cursor } = this;
    const { bytes, table, numbers, stride, scanned } = cursor;
    if (this.validate) return first;
    let row = first;
    for (; row < scanned; row += stride) {
      const start = table[row + ROW_START];
      const field = row + FIELDS;
      if (!startsPlainly(bytes, start) || bytes[start] === GREATER_THAN || !isTidy(bytes, table, field))
        break;
      if (!isTidy(bytes, table, field + 2 * SOURCE) || !isTidy(bytes, table, field + 2 * TYPE)) break;
      if (!isTidy(bytes, table, field + 2 * ATTRIBUTES)) break;
      if (!(numbers[row + START] > 0 && numbers[row + START] <= numbers[row + END])) break;
      if (checkScore(cursor, row, SCORE) !== undefined || !isPlainStrand(cursor.soleByte(row, STRAND))) break;
      const phase = cursor.soleByte(row, PHASE);
      if ((phase - DOT) >>> 0 > ZERO + 2 - DOT || phase === DOT + 1) break;
    }
    return row;
  }

  protected check(row: number): string | undefined {
    const { cursor } = this;
    const reason =
      tidyRow(cursor, row, ATTRIBUTES) ??
      checkName(cursor, row, 'seqid') ??
      checkInterval(cursor, row, START) ??
      checkScore(cursor, row, SCORE) ??
      checkStrand(cursor, row, STRAND, true) ??
      checkPhase(cursor, row);
    if (reason !== undefined) return reason;
    if (cursor.numbers[row + START] === 0) return `start is 0, but ${this.format} counts from 1`;
    return this.validate ? checkColumnRules(this.view.format, cursor.fieldTexts(row)) : undefined;
  }

  /** Without `validate`, attributes are parsed only when they are asked for. */
  private checkAttributes(row: number): AttributeFault | undefined {
    const { view } = this;
    const attributes = emptyAttributes();
    const fault = view.attributeReader.read(row, attributes);
    if (fault) return fault;
    const reason = checkAttributeRules(view.format, this.cursor.fieldTexts(row), attributes);
    return reason === undefined ? undefined : invalid(reason);
  }

  protected override vouch(first: number): number {
    const end = super.vouch(first);
    if (!this.validate) return end;
    let row = first;
    while (row < end && !this.checkAttributes(row)) row += this.cursor.stride;
    return row;
  }

  protected override readLine(line: LineWalker): number {
    const row = super.readLine(line);
    const fault = this.validate ? this.checkAttributes(row) : undefined;
    if (fault) throw line.fault(fault.code, fault.reason);
    return row;
  }

  protected override wrongFormat(line: LineWalker): ParseError | undefined {
    return this.content?.includes('GFF') ? undefined : super.wrongFormat(line);
  }
}
