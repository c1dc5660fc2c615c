import { type Strand, scoreOf, strandOf } from '../table/field-checks.js';
import { RepeatedText } from '../table/repeated-text.js';
import type { TableRows } from '../table/table-rows.js';
import { type TableLine, TableView } from '../table/table-view.js';
import { AttributeReader } from './attribute-reader.js';
import { type Attributes, emptyAttributes } from './attributes.js';
import {
  END,
  type FeatureFormat,
  phaseOf,
  SCORE,
  SEQID,
  SOURCE,
  START,
  STRAND,
  TYPE,
} from './feature-columns.js';
import { parseGff3Attributes } from './gff3-attributes.js';
import { decodeEscapes } from './gff3-escapes.js';
import { parseGtfAttributes } from './gtf-attributes.js';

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
export interface FeatureView extends Readonly<FeatureRecord>, TableLine {
  /** Parsed each time that it is asked for. The result is safe to keep. */
  readonly attributes: Attributes;
  /** The values of one key, without making those of the others. */
  attribute(key: string): string[] | undefined;
  /** An owned copy, which holds on to nothing but its own text. */
  toRecord(): FeatureRecord;
}

export class FeatureRowView extends TableView<FeatureRecord> implements FeatureView {
  format: FeatureFormat = 'gff3';
  readonly attributeReader = new AttributeReader(this.rows, parseGff3Attributes);
  private names: RepeatedText[] = [];

  constructor(rows: TableRows, format: FeatureFormat) {
    super(rows);
    this.setFormat(format);
  }

  setFormat(format: FeatureFormat): void {
    const isGff3 = format === 'gff3';
    this.format = format;
    this.attributeReader.parser = isGff3 ? parseGff3Attributes : parseGtfAttributes;
    this.names = [SEQID, SOURCE, TYPE].map(
      (column) => new RepeatedText(this.rows, column, isGff3 ? decodeEscapes : undefined),
    );
  }

  private name(column: number): string {
    return this.names[column].of(this.rows.current());
  }

  private parse(only?: string): Attributes {
    const row = this.rows.current();
    const attributes = emptyAttributes();
    const fault = this.attributeReader.read(row, attributes, only);
    if (fault) throw this.rows.fault(row, fault.code, fault.reason);
    return attributes;
  }

  get seqid(): string {
    return this.name(SEQID);
  }

  get source(): string {
    return this.name(SOURCE);
  }

  get type(): string {
    return this.name(TYPE);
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
    return phaseOf(this.rows, this.rows.current());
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
