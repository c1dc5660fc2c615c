import { RULE_TAGS, TAGS_IGNORED } from '../backend/sequence-kernels.js';
import type { Feed } from '../buffer/feed.js';
import type { RecordStartTest } from '../buffer/sharded-file.js';
import { AT_SIGN, GREATER_THAN } from '../core/bytes.js';
import { readTag } from '../core/fastxpp-tag.js';
import { type BatchOptions, batchesOf, batchSize } from '../reader/batching.js';
import type { Items } from '../reader/iteration.js';
import { Lines, LineWalker } from '../reader/line-walker.js';
import { READY } from '../reader/record-engine.js';
import { NEEDS_MORE, type Scan, ScanningEngine } from '../reader/scanning-engine.js';
import type { Input } from '../source/input.js';
import type { ReaderOptions } from '../source/reader-options.js';
import { type SequenceBatch, SequenceBatchBuilder } from './batch.js';
import { HeaderFinder } from './between-records.js';
import { CarefulFasta } from './careful-fasta.js';
import { CarefulFastq, isFourLineRecord } from './careful-fastq.js';
import { type QualityEncoding, qualityScheme } from './quality.js';
import type { SequenceRecord } from './record.js';
import { RecordMaker } from './record-maker.js';
import { ScanAhead } from './scan-ahead.js';
import { SequenceRows } from './sequence-rows.js';
import { RowView, type SequenceView } from './view.js';

/** The options of every sequence parser. */
export interface SequenceOptions extends ReaderOptions {
  /** Also checks each byte: letters and `*-.` in sequences, and qualities against the encoding. Default: false. */
  validate?: boolean;
  /** Default: `sanger`. */
  qualityEncoding?: QualityEncoding;
}

/** What sets one sequence parser apart from the others. */
export interface Dialect {
  /** The byte that starts a record, or undefined to take it from the first. */
  marker?: number;
  tags: number;
  strategy: number;
}

/** The machinery of all sequence formats. */
export class SequenceEngine extends ScanningEngine<SequenceView, SequenceRecord> {
  readonly cursor: SequenceRows;
  readonly view: RowView;
  /** What the first record is, once it was seen. */
  knownFormat: 'fasta' | 'fastq' | 'fastxpp' | undefined;
  private readonly finder: HeaderFinder;
  protected readonly rules: Uint8Array;
  private readonly maker: RecordMaker;
  protected ahead: ScanAhead | undefined;

  constructor(input: Input | Feed, options: SequenceOptions, dialect: Dialect) {
    const scheme = qualityScheme(options?.qualityEncoding);
    super(input, options);
    this.cursor = new SequenceRows(this.feed, scheme);
    this.view = new RowView(this.cursor);
    this.maker = new RecordMaker(this.cursor);
    this.finder = new HeaderFinder(this.feed, dialect.marker, Boolean(options.validate));
    this.rules = Uint8Array.of(options.validate ? 1 : 0, scheme.lowest, dialect.tags, dialect.strategy);
  }

  batches(options: BatchOptions): Items<SequenceBatch> {
    return batchesOf(this, batchSize(options), new SequenceBatchBuilder(this.cursor));
  }

  protected override makeRecord(): SequenceRecord {
    return this.maker.make();
  }

  /** Each lane is recognised afresh, but must have the first one's marker. */
  protected override beginLane(): void {
    this.finder.hasBegun = false;
    this.ahead = undefined;
  }

  private recognise(): Scan {
    const lines = new LineWalker(this.feed, 1);
    const scan = this.finder.find(lines);
    if (scan !== READY) return scan;
    const isTagged =
      this.rules[RULE_TAGS] !== TAGS_IGNORED && readTag(lines.bytes, lines.start + 1, lines.end);
    this.cursor.hasQuality = this.finder.marker === AT_SIGN;
    this.knownFormat ??= isTagged ? 'fastxpp' : this.cursor.hasQuality ? 'fastq' : 'fasta';
    this.feed.lending.lender = this.ahead = ScanAhead.of(this.cursor, this.rules);
    return READY;
  }

  private scanQuickly(): boolean {
    const { cursor, rules, ahead } = this;
    const { window } = this.feed;
    const { bytes, start, hasEnded } = window;
    const { kernels } = this.feed.backend;
    if (start === ahead?.rowsStart) {
      ahead.loadRows();
      return true;
    }
    // Rows that were scanned ahead are not scanned again, but their marker shows that the record before has ended.
    const end = ahead && start < ahead.rowsStart ? ahead.rowsStart + 1 : window.end;
    if (start === end || bytes[start] !== this.finder.marker) return false;
    const table = cursor.emptyTable();
    const body = cursor.hasQuality ? bytes : cursor.scratchFor(end - start);
    const count = cursor.hasQuality
      ? kernels.scanFastq(bytes, start, end, rules, table)
      : kernels.scanFasta(bytes, start, end, rules, table, body, hasEnded);
    if (count > 0) cursor.loadWith(count, body);
    return count > 0;
  }

  protected override isUnfinished(): boolean {
    return this.feed.window.start > (this.ahead?.rowsStart ?? -1) && super.isUnfinished();
  }

  protected scan(): Scan {
    const recognised = this.finder.hasBegun ? READY : this.recognise();
    if (recognised !== READY) return recognised;
    if (this.scanQuickly()) return READY;
    const { start } = this.feed.window;
    const lines = new LineWalker(this.feed, this.recordsScanned + 1);
    const scan = this.finder.find(lines);
    if (scan !== READY) return scan;
    if (lines.start > start && this.scanQuickly()) return READY;
    if (!lines.isTerminated && !lines.hasEnded) return NEEDS_MORE;
    return this.readCarefully(lines);
  }

  /** Reads the record at whose whole header `lines` stands. */
  protected readCarefully(lines: LineWalker): Scan {
    return new (this.cursor.hasQuality ? CarefulFastq : CarefulFasta)(lines, this.cursor, this.rules).read();
  }

  protected override findFirstRecord(): Scan {
    const recognised = this.recognise();
    // The first FASTQ record shows whether the file is wrapped. The first FASTA record may be a chromosome.
    return recognised === READY && this.cursor.hasQuality ? super.findFirstRecord() : recognised;
  }

  protected recordStartTest(): RecordStartTest {
    if (!this.cursor.hasQuality) return ({ bytes, start }) => bytes[start] === GREATER_THAN;
    // A quality line may start with '@' too, but then a header follows it, not a sequence and a '+' line.
    return (window) => window.bytes[window.start] === AT_SIGN && isFourLineRecord(new Lines(window));
  }
}
