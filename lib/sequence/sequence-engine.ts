import { RULE_TAGS, TAGS_IGNORED } from '../backend/sequence-kernels.js';
import type { Feed } from '../buffer/feed.js';
import type { RecordStartTest } from '../buffer/sharded-file.js';
import { AT_SIGN, GREATER_THAN, SEMICOLON } from '../core/bytes.js';
import { readTag } from '../core/fastxpp-tag.js';
import { type BatchOptions, batchesOf, batchSize } from '../reader/batching.js';
import { isLookalike } from '../reader/content.js';
import type { Items } from '../reader/iteration.js';
import { Lines, LineWalker } from '../reader/line-walker.js';
import { READY } from '../reader/record-engine.js';
import { NEEDS_MORE, type Scan, ScanningEngine } from '../reader/scanning-engine.js';
import type { Input } from '../source/input.js';
import type { ReaderOptions } from '../source/reader-options.js';
import { type SequenceBatch, SequenceBatchBuilder } from './batch.js';
import { CarefulFasta } from './careful-fasta.js';
import { CarefulFastq, isFourLineRecord } from './careful-fastq.js';
import { headerFault, skipToRecord } from './careful-record.js';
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

const EXPECTED = new Map([
  [AT_SIGN, "a FASTQ header ('@')"],
  [GREATER_THAN, "a FASTA header ('>')"],
]);

/** The machinery of all sequence formats. */
export class SequenceEngine extends ScanningEngine<SequenceView, SequenceRecord> {
  readonly cursor: SequenceRows;
  readonly view: RowView;
  /** What the first record is, once it was seen. */
  knownFormat: 'fasta' | 'fastq' | 'fastxpp' | undefined;
  private marker: number | undefined;
  private readonly rules: Uint8Array;
  private readonly maker: RecordMaker;
  private ahead: ScanAhead | undefined;

  constructor(input: Input | Feed, options: SequenceOptions, dialect: Dialect) {
    const scheme = qualityScheme(options?.qualityEncoding);
    super(input, options);
    this.cursor = new SequenceRows(this.feed, scheme);
    this.view = new RowView(this.cursor);
    this.maker = new RecordMaker(this.cursor);
    this.marker = dialect.marker;
    this.rules = Uint8Array.of(options.validate ? 1 : 0, scheme.lowest, dialect.tags, dialect.strategy);
  }

  batches(options: BatchOptions): Items<SequenceBatch> {
    return batchesOf(this, batchSize(options), new SequenceBatchBuilder(this.cursor));
  }

  protected override makeRecord(): SequenceRecord {
    return this.maker.make();
  }

  /** Consumes what comes before the next header, and leaves the walker at the header's start. */
  private findHeader(lines: LineWalker): Scan {
    let scan = skipToRecord(lines, this.marker === GREATER_THAN);
    if (scan === READY && this.marker === undefined && lines.first === SEMICOLON) {
      this.marker = GREATER_THAN;
      lines.back();
      scan = skipToRecord(lines, true);
    }
    if (scan !== READY) return scan;
    if (EXPECTED.has(lines.first)) this.marker ??= lines.first;
    const isForeign = !this.knownFormat && isLookalike(lines.bytes, lines.start, lines.end);
    if (lines.first === this.marker && !isForeign) return READY;
    throw headerFault(lines, EXPECTED.get(this.marker ?? 0) ?? "a FASTA or FASTQ header ('>' or '@')");
  }

  private recognise(): Scan {
    const lines = new LineWalker(this.feed, 1);
    const scan = this.findHeader(lines);
    if (scan !== READY) return scan;
    const isTagged =
      this.rules[RULE_TAGS] !== TAGS_IGNORED && readTag(lines.bytes, lines.start + 1, lines.end);
    this.cursor.hasQuality = this.marker === AT_SIGN;
    this.knownFormat = isTagged ? 'fastxpp' : this.cursor.hasQuality ? 'fastq' : 'fasta';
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
    if (start === end || bytes[start] !== this.marker) return false;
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
    const recognised = this.knownFormat ? READY : this.recognise();
    if (recognised !== READY) return recognised;
    if (this.scanQuickly()) return READY;
    const { start } = this.feed.window;
    const lines = new LineWalker(this.feed, this.recordsScanned + 1);
    const scan = this.findHeader(lines);
    if (scan !== READY) return scan;
    if (lines.start > start && this.scanQuickly()) return READY;
    if (!lines.isTerminated && !lines.hasEnded) return NEEDS_MORE;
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
