import { isBlank, NUMBER_SIGN } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import type { LineWalker } from '../reader/line-walker.js';
import type { Input } from '../source/input.js';
import { checkInterval, checkName, checkScore, checkStrand } from '../table/field-checks.js';
import { quote } from '../table/numbers.js';
import type { LineAction, TableOptions } from '../table/table-engine.js';
import { classifyAnnotation, TypedTableEngine } from '../table/typed-table-engine.js';
import {
  END,
  type FeatureRecord,
  FeatureRowView,
  type FeatureView,
  PHASE,
  phaseOf,
  SCORE,
  START,
  STRAND,
} from './feature-view.js';
import { parseGtfAttributes } from './gtf-attributes.js';

const COLUMNS = 9;

/** The nine columns that GFF3 and GTF share. */
export abstract class FeatureEngine extends TypedTableEngine<FeatureView, FeatureRecord> {
  constructor(input: Input, options: TableOptions) {
    super(input, options);
    this.cursor.setFields(COLUMNS);
    this.integers = [START, END, SCORE];
  }

  protected classify(bytes: Uint8Array, start: number, end: number): LineAction {
    return classifyAnnotation(bytes, start, end);
  }

  /** Blanks may follow the ninth column, and in GTF a comment. */
  protected checkWidth(line: LineWalker, bounds: number[]): void {
    const found = bounds.length / 2;
    let after = bounds[2 * COLUMNS] ?? line.end;
    while (after < line.end && isBlank(line.bytes[after])) after++;
    const endsThere = after === line.end || (this.format === 'GTF' && line.bytes[after] === NUMBER_SIGN);
    if (found < COLUMNS || !endsThere)
      throw this.widthFault(line, found, '9 fields between tabs', found < COLUMNS);
    bounds.length = 2 * COLUMNS;
  }

  protected check(row: number): string | undefined {
    const { cursor } = this;
    const reason =
      checkName(cursor, row, 'seqid') ??
      checkInterval(cursor, row, START) ??
      checkScore(cursor, row, SCORE) ??
      checkStrand(cursor, row, STRAND, true);
    if (reason !== undefined) return reason;
    if (cursor.numbers[row + START] === 0) return `start is 0, but ${this.format} counts from 1`;
    if (phaseOf(cursor, row) !== undefined) return undefined;
    return `phase is not 0, 1, 2 or '.': ${quote(cursor.fieldText(row, PHASE))}`;
  }

  protected override wrongFormat(line: LineWalker): ParseError | undefined {
    return this.content?.includes('GFF') ? undefined : super.wrongFormat(line);
  }
}

export class GtfEngine extends FeatureEngine {
  readonly view: FeatureView = new FeatureRowView(this.cursor, parseGtfAttributes, false);
  protected readonly format = 'GTF';
}
