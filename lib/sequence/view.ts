import { DESCRIPTION, HEADER, ID, QUALITY, SEQUENCE } from '../backend/sequence-kernels.js';
import { decodeScores } from './quality.js';
import { type FastqRecord, type SequenceRecord, splitHeader } from './record.js';
import { copyRecord } from './record-maker.js';
import type { SequenceRows } from './sequence-rows.js';

/** The reader's current record. One view is reused, so it is valid only until the reader advances. */
export interface SequenceView extends Readonly<SequenceRecord> {
  /** The number of letters in the sequence. */
  readonly length: number;
  /** Borrowed: valid until the reader advances. */
  readonly headerBytes: Uint8Array;
  /** The letters, without line breaks. Borrowed: valid until the reader advances. */
  readonly sequenceBytes: Uint8Array;
  /** Undefined for FASTA. Borrowed: valid until the reader advances. */
  readonly qualityBytes: Uint8Array | undefined;
  /** The Phred scores under the reader's `qualityEncoding`, in the start of `target` if given. Undefined for FASTA. */
  phredScores(target?: Uint8Array): Uint8Array | undefined;
  /** An owned copy, which holds on to nothing but its own text. */
  toRecord(): SequenceRecord;
}

/** A view of a FASTQ record, which always has its qualities. */
export interface FastqView extends SequenceView {
  readonly quality: string;
  readonly qualityBytes: Uint8Array;
  phredScores(target?: Uint8Array): Uint8Array;
  toRecord(): FastqRecord;
}

/** One class serves every sequence format, so a loop that has seen several stays as fast as with one. */
export class RowView implements SequenceView {
  constructor(readonly rows: SequenceRows) {}

  private name(column: typeof ID | typeof DESCRIPTION): string {
    const { rows } = this;
    const row = rows.current();
    // The encoding is decided for the header as a whole.
    if (!rows.isAscii()) return splitHeader(this.header)[column === ID ? 'id' : 'description'];
    const names = rows.splitNames();
    return rows.text(names[row + column], names[row + column + 1]);
  }

  get header(): string {
    return this.rows.fieldText(this.rows.current(), HEADER);
  }

  get id(): string {
    return this.name(ID);
  }

  get description(): string {
    return this.name(DESCRIPTION);
  }

  get sequence(): string {
    return this.rows.fieldText(this.rows.current(), SEQUENCE);
  }

  get quality(): string | undefined {
    const row = this.rows.current();
    return this.rows.hasQuality ? this.rows.fieldText(row, QUALITY) : undefined;
  }

  get length(): number {
    const { rows } = this;
    const row = rows.current();
    return rows.table[row + SEQUENCE + 1] - rows.table[row + SEQUENCE];
  }

  get headerBytes(): Uint8Array {
    return this.rows.field(this.rows.current(), HEADER);
  }

  get sequenceBytes(): Uint8Array {
    return this.rows.field(this.rows.current(), SEQUENCE);
  }

  get qualityBytes(): Uint8Array | undefined {
    const row = this.rows.current();
    return this.rows.hasQuality ? this.rows.field(row, QUALITY) : undefined;
  }

  phredScores(target?: Uint8Array): Uint8Array | undefined {
    const quality = this.qualityBytes;
    if (!quality) return undefined;
    const scores = target ?? new Uint8Array(quality.length);
    const bad = decodeScores(quality, this.rows.scheme, scores);
    if (bad >= 0) throw this.rows.qualityFault(this.rows.at, bad);
    return scores.length === quality.length ? scores : scores.subarray(0, quality.length);
  }

  toRecord(): SequenceRecord {
    return copyRecord(this.rows, this.rows.current());
  }

  toJSON(): SequenceRecord {
    return this.toRecord();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.rows.at < 0 ? '[stale view]' : this.toRecord();
  }
}
