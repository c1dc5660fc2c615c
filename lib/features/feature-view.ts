import { ZERO } from '../core/bytes.js';
import { host } from '../core/host.js';
import { isMissing, type Strand, scoreOf, strandOf } from '../table/field-checks.js';
import { RepeatedText } from '../table/repeated-text.js';
import { type TableRows, TableView } from '../table/table-rows.js';
import { type AttributeParser, type Attributes, bytesFor } from './attributes.js';
import { decodeEscapes } from './gff3-attributes.js';

export const START = 3;
export const END = 4;
export const SCORE = 5;
export const STRAND = 6;
export const PHASE = 7;
export const ATTRIBUTES = 8;

/** One line of GFF3 or GTF. A `.` for a score, strand or phase is `null`. */
export interface FeatureRecord {
  seqid: string;
  source: string;
  type: string;
  /** From 1, as in the file. */
  start: number;
  /** Included, as in the file. */
  end: number;
  score: number | null;
  strand: Strand | null;
  phase: 0 | 1 | 2 | null;
  attributes: Attributes;
}

/** The reader's current feature. One view is reused, so it is valid only until the reader advances. */
export interface FeatureView extends Readonly<FeatureRecord> {
  /** Parsed each time that it is asked for. The result is safe to keep. */
  readonly attributes: Attributes;
  /** The values of one key, without making those of the others. */
  attribute(key: string): string[] | undefined;
  /** An owned copy, which holds on to nothing but its own text. */
  toRecord(): FeatureRecord;
}

/** The phase in a row, or undefined if the field is not one. */
export function phaseOf(rows: TableRows, row: number): FeatureRecord['phase'] | undefined {
  const digit = rows.soleByte(row, PHASE) - ZERO;
  if (digit === 0 || digit === 1 || digit === 2) return digit;
  return isMissing(rows, row, PHASE) ? null : undefined;
}

export class FeatureRowView extends TableView<FeatureRecord> implements FeatureView {
  private readonly names: RepeatedText[];

  constructor(
    rows: TableRows,
    private readonly parseAttributes: AttributeParser,
    hasEscapes: boolean,
  ) {
    super(rows);
    this.names = [0, 1, 2].map(
      (column) => new RepeatedText(rows, column, hasEscapes ? decodeEscapes : undefined),
    );
  }

  private name(column: number): string {
    return this.names[column].of(this.rows.current());
  }

  private parse(only?: string): Attributes {
    const { rows } = this;
    const row = rows.current();
    // `Object.create(null)` would give a hash table, which is slower to fill and far slower to loop over.
    const attributes: Attributes = Object.setPrototypeOf({}, null);
    if (isMissing(rows, row, ATTRIBUTES)) return attributes;
    const text = rows.fieldText(row, ATTRIBUTES);
    const start = rows.startOf(row, ATTRIBUTES);
    const reason =
      rows.isAscii() || host.isAscii(rows.span(start, rows.endOf(row, ATTRIBUTES)))
        ? this.parseAttributes(text, rows.bytes, start, attributes, only)
        : this.parseAttributes(text, bytesFor(text), 0, attributes, only);
    if (reason !== undefined) throw rows.fault(row, 'INVALID_ATTRIBUTE', reason);
    return attributes;
  }

  get seqid(): string {
    return this.name(0);
  }

  get source(): string {
    return this.name(1);
  }

  get type(): string {
    return this.name(2);
  }

  get start(): number {
    return this.rows.numbers[this.rows.current() + START];
  }

  get end(): number {
    return this.rows.numbers[this.rows.current() + END];
  }

  get score(): number | null {
    return scoreOf(this.rows, this.rows.current(), SCORE);
  }

  get strand(): Strand | null {
    return strandOf(this.rows, this.rows.current(), STRAND);
  }

  get phase(): FeatureRecord['phase'] {
    return phaseOf(this.rows, this.rows.current()) ?? null;
  }

  get attributes(): Attributes {
    return this.parse();
  }

  attribute(key: string): string[] | undefined {
    if (typeof key !== 'string') throw new TypeError(`key must be a string, not ${typeof key}`);
    return this.parse(key)[key];
  }

  toRecord(): FeatureRecord {
    const { seqid, source, type, start, end, score, strand, phase, attributes } = this;
    return { seqid, source, type, start, end, score, strand, phase, attributes };
  }
}
