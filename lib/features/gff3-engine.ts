import type { ShardedFile } from '../buffer/sharded-file.js';
import { cannotShard } from '../buffer/sharding.js';
import { GREATER_THAN, TAB } from '../core/bytes.js';
import { checkCallback } from '../core/checks.js';
import { asciiText } from '../core/text.js';
import { END } from '../reader/iteration.js';
import { Lines, type LineWalker } from '../reader/line-walker.js';
import { NEEDS_MORE, type Scan } from '../reader/scanning-engine.js';
import { type FastaParser, SequenceParser } from '../sequence/parsers.js';
import type { Input } from '../source/input.js';
import type { AnnotationOptions } from '../table/annotation-engine.js';
import { countFilled, splitAt } from '../table/split.js';
import type { LineAction } from '../table/table-engine.js';
import { directiveOf } from './directives.js';
import { EmbeddedFasta } from './embedded-fasta.js';
import { FeatureEngine } from './feature-engine.js';
import { FeatureSearch } from './stray-features.js';

/** The options of a `Gff3Parser` or a `FeatureParser`. Their metadata are directives and comments. */
export interface Gff3Options extends AnnotationOptions {
  /** Called with each directive, as in `('sequence-region', 'ctg123 1 1497228')`. The name of `###` is `#`. */
  onDirective?: (name: string, value: string) => void;
}

/** `visitLastLines` looks at this much of a file. */
const TAIL_SIZE = 128 * 1024;
/** How much of the sequences is held for `sequences()` while they are checked, where they can't be read again. */
const MOST_HELD = 32 * 1024 * 1024;

/** The machinery of a `Gff3Parser`. */
export class Gff3Engine extends FeatureEngine {
  /** The first lane, but for the last, that had sequences. They were passed over. */
  laneWithSequences: string | undefined;
  /** The value of `##gff-version`, once it was seen. */
  protected version: string | undefined;
  private readonly onDirective: Gff3Options['onDirective'];
  private embedded: EmbeddedFasta | undefined;
  private fasta: FastaParser | undefined;
  private hasPassedFastaDirective = false;
  private search: FeatureSearch | undefined;
  /** How many bytes and lines from the window's start on were searched for features. */
  private searched = 0;
  private searchedLines = 0;
  private hasVersionFirst = false;

  constructor(input: Input, options: Gff3Options) {
    checkCallback('onDirective', options?.onDirective);
    super(input, options, 'gff3');
    this.onDirective = options.onDirective;
  }

  sequences(): FastaParser {
    this.embedded ??= new EmbeddedFasta(this);
    this.fasta ??= new SequenceParser(this.embedded);
    this.companion = this.fasta;
    return this.fasta;
  }

  protected override classify(bytes: Uint8Array, start: number, end: number): LineAction {
    return bytes[start] === GREATER_THAN ? 'stop' : super.classify(bytes, start, end);
  }

  protected override judge(line: LineWalker, isWhole: boolean): LineAction {
    if (!this.hasPassedFastaDirective) return super.judge(line, isWhole);
    const action = this.classify(line.bytes, line.start, line.end);
    return action === 'yield' ? 'stop' : action;
  }

  protected override vouch(row: number): number {
    return this.hasPassedFastaDirective ? row : super.vouch(row);
  }

  protected override report(line: LineWalker): void {
    const { onDirective } = this;
    super.report(line);
    // Many files have a `###` after each gene.
    const directive = onDirective || line.end - line.start > 3 ? directiveOf(line) : undefined;
    if (!directive) return;
    const [name, value] = directive;
    this.hasPassedFastaDirective ||= value === '' && /^fasta$/i.test(name);
    if (name === 'gff-version') {
      this.version ??= value;
      this.hasVersionFirst ||= this.feed.line === 0 && /^3(?:\.\d+){0,2}$/.test(value);
    }
    if (!onDirective) return;
    onDirective(name, value);
    this.checkUnmoved(line);
  }

  /** The first row's own faults come first, as they say more of a file that is not GFF3 at all. */
  protected override readLine(line: LineWalker): number {
    const row = super.readLine(line);
    if (!this.hasRows) this.checkVersion();
    return row;
  }

  private checkVersion(): void {
    if (!this.validate || this.hasVersionFirst || this.view.format !== 'gff3') return;
    throw this.feed.places.fault('WRONG_FORMAT', 'the first line of GFF3 must be "##gff-version 3"', 0, 0);
  }

  protected override scan(): Scan {
    const scan = this.hasStopped ? END : super.scan();
    if (scan !== END || !this.hasStopped) return scan;
    this.checkVersion();
    if (!this.remainder) this.laneWithSequences ??= this.feed.path ?? '<input>';
    return this.remainder && this.embedded?.isSkipping ? END : this.checkSequences();
  }

  protected override beginLane(): void {
    super.beginLane();
    this.version = undefined;
    this.hasPassedFastaDirective = this.hasVersionFirst = false;
  }

  /** Reads on to the input's end, as features that stood below the sequences would otherwise be lost unseen. */
  private checkSequences(): Scan {
    const { feed } = this;
    const { window } = feed;
    const { bytes, start, end, hasEnded } = window;
    this.search ??= new FeatureSearch(feed);
    const { search } = this;
    if (search.find(bytes, start + this.searched, end, hasEnded || this.isStuck))
      throw search.fault(bytes, window.origin, feed.line + this.searchedLines);
    if (hasEnded) return END;
    if (!this.remainder?.keepsInput) {
      window.start = search.at;
      feed.line += search.lines;
      return NEEDS_MORE;
    }
    this.searched = search.at - start;
    this.searchedLines += search.lines;
    const most = Math.min(MOST_HELD, feed.maxCapacity);
    if (window.available < most) return NEEDS_MORE;
    const message = `only the first ${most} bytes of the sequences were checked for features below them, as this input can't be read twice; reading sequences() checks the rest`;
    if (!this.embedded) feed.places.warn('UNCHECKED_SEQUENCES', message);
    return END;
  }

  protected override whyNoShards(): string {
    return 'it has sequences after its features, which a shard could mistake for features; remove the ##FASTA section';
  }

  /** Sequences run to the file's end, so every shard can see there whether it has any. */
  protected override checkShardable(file: ShardedFile): void {
    // Only a sequence on one line is so long that no line starts in the file's tail.
    let hasSequences = (this.feed.origin.size ?? 0) > TAIL_SIZE;
    file.visitLastLines((window) => {
      const line = new Lines(window);
      if (!line.next()) return undefined;
      const { bytes, start, end } = line;
      const action = this.classify(bytes, start, end);
      if (action === 'skip') return false;
      const isLetters = () => /^[a-z*. \t-]+$/i.test(asciiText(bytes, start, Math.min(end, start + 80)));
      hasSequences =
        action === 'stop' ||
        (action === 'yield' && countFilled(line, splitAt(TAB, line, 2)) === 1 && isLetters());
      return hasSequences;
    });
    if (hasSequences) throw cannotShard(this.feed, this.whyNoShards());
  }
}
