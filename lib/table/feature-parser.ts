import { isBlank } from '../bytes.js';
import type { ParseError } from '../errors.js';
import type { Input } from '../io/input.js';
import type { LineWalker } from '../reader/line-walker.js';
import { NUMBER_SIGN } from './characters.js';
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
import { checkInterval, checkName, checkScore, checkStrand } from './fields.js';
import { parseGtfAttributes } from './gtf-attributes.js';
import { quote } from './numbers.js';
import { classifyAnnotation, TableParser } from './table-parser.js';
import type { LineAction, TableOptions } from './table-reader.js';

const COLUMNS = 9;

/** The nine columns that GFF3 and GTF share. */
export abstract class FeatureParser extends TableParser<FeatureView, FeatureRecord> {
  /** @internal */
  constructor(input: Input, options: TableOptions) {
    super(input, options);
    this.cursor.setFields(COLUMNS);
    this.integers = [START, END, SCORE];
  }

  /** @internal */
  protected classify(bytes: Buffer, start: number, end: number): LineAction {
    return classifyAnnotation(bytes, start, end);
  }

  /** @internal Blanks may follow the ninth column, and in GTF a comment. */
  protected checkWidth(line: LineWalker, bounds: number[]): void {
    const found = bounds.length / 2;
    let after = bounds[2 * COLUMNS] ?? line.end;
    while (after < line.end && isBlank(line.bytes[after])) after++;
    const endsThere = after === line.end || (this.format === 'GTF' && line.bytes[after] === NUMBER_SIGN);
    if (found < COLUMNS || !endsThere)
      throw this.widthFault(line, found, '9 fields between tabs', found < COLUMNS);
    bounds.length = 2 * COLUMNS;
  }

  /** @internal */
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

  /** @internal */
  protected override wrongFormat(line: LineWalker): ParseError | undefined {
    return this.content?.includes('GFF') ? undefined : super.wrongFormat(line);
  }
}

/** Reads GTF 2.2, as Ensembl and GENCODE write it. Its metadata are comments, and `track` and `browser` lines. */
export class GtfParser extends FeatureParser {
  /** @internal */
  readonly view: FeatureView = new FeatureRowView(this.cursor, parseGtfAttributes, false);
  /** @internal */
  protected readonly format = 'GTF';

  constructor(input: Input, options: TableOptions = {}) {
    super(input, options);
  }
}
