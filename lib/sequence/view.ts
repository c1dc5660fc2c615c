import { DESCRIPTION, HEADER, ID, QUALITY, SEQUENCE } from '../backend/sequence-kernels.js';
import { Editor } from './edit/editor.js';
import type { KmerOptions } from './edit/kmers.js';
import type { Motif } from './edit/motif.js';
import { rename } from './edit/names.js';
import { decodeScores } from './quality.js';
import { type FastqRecord, type SequenceRecord, splitHeader } from './record.js';
import { copyRecord } from './record-maker.js';
import type { SequenceRows } from './sequence-rows.js';

type ShortKmerLength = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16;
type LongKmerLength = 17 | 18 | 19 | 20 | 21 | 22 | 23 | 24 | 25 | 26 | 27 | 28 | 29 | 30 | 31 | 32;

/**
 * The reader's current record. One view is reused, so it is valid only until the reader advances. An edit changes
 * what the view shows until then, and a measure is of the read as it now stands.
 */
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
  /** Keeps that part of the read, with the arguments of `String.prototype.slice`. */
  trim(start: number, end?: number): this;
  /** Cuts ends of low quality by BWA's running sum, as `cutadapt -q FRONT,CUTOFF` does. Throws on FASTA. */
  trimQuality(cutoff: number, frontCutoff?: number): this;
  /** Turns to the other strand. IUPAC codes are complemented and case is kept; qualities follow their bases. */
  reverseComplement(): this;
  /** Without a `description` the old one stays, and `''` removes it. A name that would not read back is refused. */
  rename(id: string, description?: string): this;
  /** The sum of the bases' error probabilities. Throws on FASTA. */
  expectedErrors(): number;
  /** The Phred score of the mean error probability, and 0 for an empty read. Throws on FASTA. */
  meanQuality(): number;
  /** How many letters are among these, in either case. */
  count(letters: string): number;
  /** The first position of a match, or -1. Text is matched literally, in either case. */
  find(textOrMotif: string | Motif): number;
  /**
   * The k-mers, with A, C, G and T or U as 0 to 3 and the first base highest. Windows with another letter are left
   * out. Borrowed: valid until the reader advances.
   */
  kmers(k: ShortKmerLength, options?: KmerOptions): Uint32Array;
  kmers(k: LongKmerLength, options?: KmerOptions): BigUint64Array;
  kmers(k: number, options?: KmerOptions): Uint32Array | BigUint64Array;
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
  #editor: Editor | undefined;

  constructor(readonly rows: SequenceRows) {}

  private get editor(): Editor {
    return this.#editor === undefined ? this.makeEditor() : this.#editor;
  }

  private makeEditor(): Editor {
    this.#editor = new Editor(this.rows);
    return this.#editor;
  }

  private name(column: typeof ID | typeof DESCRIPTION): string {
    const { rows } = this;
    const row = rows.current();
    // The encoding is decided for the header as a whole.
    if (!rows.isAscii() || rows.isRenamed(row))
      return splitHeader(this.header)[column === ID ? 'id' : 'description'];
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
    const row = this.rows.current();
    if (!this.rows.hasQuality) return undefined;
    const quality = this.rows.peek(row, QUALITY);
    const scores = target ?? new Uint8Array(quality.length);
    const bad = decodeScores(quality, this.rows.scheme, scores);
    if (bad >= 0) throw this.rows.qualityFault(row, bad);
    return scores.length === quality.length ? scores : scores.subarray(0, quality.length);
  }

  trim(start: number, end?: number): this {
    this.editor.trim(this.rows.current(), start, end);
    return this;
  }

  trimQuality(cutoff: number, frontCutoff = 0): this {
    this.editor.trimQuality(this.rows.current(), cutoff, frontCutoff);
    return this;
  }

  reverseComplement(): this {
    this.editor.reverseComplement(this.rows.current());
    return this;
  }

  rename(id: string, description?: string): this {
    rename(this.rows, this.rows.current(), id, description);
    return this;
  }

  expectedErrors(): number {
    const row = this.rows.current();
    return this.editor.qualities(row).expectedErrors(row);
  }

  meanQuality(): number {
    const row = this.rows.current();
    return this.editor.qualities(row).meanQuality(row);
  }

  count(letters: string): number {
    return this.editor.count(letters).of(this.rows.current());
  }

  find(textOrMotif: string | Motif): number {
    return this.editor.search(textOrMotif).in(this.rows.current());
  }

  kmers(k: ShortKmerLength, options?: KmerOptions): Uint32Array;
  kmers(k: LongKmerLength, options?: KmerOptions): BigUint64Array;
  kmers(k: number, options?: KmerOptions): Uint32Array | BigUint64Array;
  kmers(k: number, options?: KmerOptions): Uint32Array | BigUint64Array {
    return this.editor.kmers.list(this.rows.current(), k, options);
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
