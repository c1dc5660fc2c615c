import { scoreOf, strandOf } from '../field-checks.js';
import { RepeatedText } from '../repeated-text.js';
import { type TableLine, TableView } from '../table-view.js';
import {
  type BedBlock,
  type BedColor,
  BLOCK_COUNT,
  blocksOf,
  colorOf,
  END,
  ITEM_RGB,
  NAME,
  SCORE,
  START,
  STRAND,
  THICK_END,
  THICK_START,
} from './bed-columns.js';

/** A BED feature. What the file has no column for is absent, and a `.` for a score, strand or colour is `null`. */
export interface BedRecord {
  chrom: string;
  /** From 0. */
  start: number;
  /** Excluded. */
  end: number;
  name?: string;
  score?: number | null;
  strand?: '+' | '-' | null;
  thickStart?: number;
  thickEnd?: number;
  itemRgb?: BedColor | null;
  blocks?: BedBlock[];
  /** The columns after the standard ones, as text. */
  extra: string[];
}

/** The reader's current feature. One view is reused, so it is valid only until the reader advances. */
export interface BedView extends Readonly<BedRecord>, TableLine {
  /** An owned copy, which holds on to nothing but its own text. */
  toRecord(): BedRecord;
}

export class BedRowView extends TableView<BedRecord> implements BedView {
  /** How many columns are standard. The parser sets it for each track. */
  standard = 0;
  /** How many columns the track has, without those that stray tabs make. */
  filled = 0;
  private readonly chroms = new RepeatedText(this.rows, 0);

  /** Whether the file has the column. A stale view throws. */
  private has(column: number): boolean {
    this.rows.current();
    return column < this.standard;
  }

  get chrom(): string {
    return this.chroms.of(this.rows.current());
  }

  get start(): number {
    return this.rows.numbers[this.rows.current() + START];
  }

  get end(): number {
    return this.rows.numbers[this.rows.current() + END];
  }

  get name(): string | undefined {
    return this.has(NAME) ? this.rows.fieldText(this.rows.at, NAME) : undefined;
  }

  get score(): number | null | undefined {
    return this.has(SCORE) ? scoreOf(this.rows, this.rows.at, SCORE) : undefined;
  }

  get strand(): BedRecord['strand'] {
    return this.has(STRAND) ? (strandOf(this.rows, this.rows.at, STRAND) as BedRecord['strand']) : undefined;
  }

  get thickStart(): number | undefined {
    return this.has(THICK_START) ? this.rows.numbers[this.rows.at + THICK_START] : undefined;
  }

  get thickEnd(): number | undefined {
    return this.has(THICK_END) ? this.rows.numbers[this.rows.at + THICK_END] : undefined;
  }

  get itemRgb(): BedRecord['itemRgb'] {
    return this.has(ITEM_RGB) ? colorOf(this.rows, this.rows.at) : undefined;
  }

  get blocks(): BedBlock[] | undefined {
    return this.has(BLOCK_COUNT) ? blocksOf(this.rows, this.rows.at) : undefined;
  }

  get extra(): string[] {
    const extra = this.rows.fieldTexts(this.rows.current(), this.standard);
    while (this.standard + extra.length > this.filled && extra.at(-1) === '') extra.pop();
    return extra;
  }

  toRecord(): BedRecord {
    const { chrom, start, end, name, score, strand, extra, standard } = this;
    // A literal for each common width gives compact objects.
    if (standard === 3) return { chrom, start, end, extra };
    if (standard === 4) return { chrom, start, end, name, extra };
    if (standard === 5) return { chrom, start, end, name, score, extra };
    if (standard === 6) return { chrom, start, end, name, score, strand, extra };
    const { thickStart, thickEnd, itemRgb, blocks } = this;
    if (standard === 7) return { chrom, start, end, name, score, strand, thickStart, extra };
    if (standard === 8) return { chrom, start, end, name, score, strand, thickStart, thickEnd, extra };
    if (standard === 9)
      return { chrom, start, end, name, score, strand, thickStart, thickEnd, itemRgb, extra };
    return { chrom, start, end, name, score, strand, thickStart, thickEnd, itemRgb, blocks, extra };
  }
}
