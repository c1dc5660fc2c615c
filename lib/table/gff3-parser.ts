import { STRATEGY_SCAN, TAGS_IGNORED } from '../backend/kernels.js';
import { GREATER_THAN, TAB } from '../bytes.js';
import type { Input } from '../io/input.js';
import type { ShardedFile } from '../io/shard.js';
import { END, WAIT } from '../reader/iteration.js';
import { Lines, type LineWalker } from '../reader/line-walker.js';
import { type Poll, READY } from '../reader/record-reader.js';
import type { SequenceBatch } from '../sequence/batch.js';
import type { FastaParser } from '../sequence/parsers.js';
import type { SequenceRecord } from '../sequence/record.js';
import { SequenceParser } from '../sequence/sequence-parser.js';
import type { SequenceView } from '../sequence/view.js';
import { asciiText, decodeText } from '../text.js';
import { NUMBER_SIGN } from './characters.js';
import { FeatureParser } from './feature-parser.js';
import { FeatureRowView, type FeatureView } from './feature-view.js';
import { parseGff3Attributes } from './gff3-attributes.js';
import { lineHolds } from './split.js';
import { checkCallback, type LineAction, type TableOptions } from './table-reader.js';

/** The options of a `Gff3Parser`. Its metadata are directives and comments. */
export interface Gff3Options extends TableOptions {
  /** Called with each directive, as in `('sequence-region', 'ctg123 1 1497228')`. The name of `###` is `#`. */
  onDirective?: (name: string, value: string) => void;
}

const FASTA_DIRECTIVE = /^##FASTA\b/i;
/** `visitLastLines` looks at this much of a file. */
const TAIL_SIZE = 128 * 1024;

function isFastaDirective({ bytes, start, end }: Lines): boolean {
  return (
    bytes[start] === NUMBER_SIGN && FASTA_DIRECTIVE.test(asciiText(bytes, start, Math.min(end, start + 8)))
  );
}

/** The FASTA after the features. It first reads past those that are left. */
class EmbeddedFasta extends SequenceParser<SequenceView, SequenceRecord, SequenceBatch> {
  private hasArrived = false;

  constructor(private readonly features: Gff3Parser) {
    const feed = features.remainder?.open() ?? features.feed;
    super(feed, feed.options, { marker: GREATER_THAN, tags: TAGS_IGNORED, strategy: STRATEGY_SCAN });
  }

  protected override load(mayDefer: boolean): Poll {
    const { features } = this;
    while (!this.hasArrived) {
      const poll = features.poll(mayDefer);
      if (poll === READY) features.cursor.clear();
      else if (poll === WAIT) return WAIT;
      else if (!features.remainder) return END;
      else if (features.remainder.catchUp(mayDefer)) this.hasArrived = true;
      else return WAIT;
    }
    return super.load(mayDefer);
  }

  protected override release(): void {
    super.release();
    this.features.close();
  }
}

/** Reads GFF3, one record a line. */
export class Gff3Parser extends FeatureParser {
  /** @internal */
  readonly view: FeatureView = new FeatureRowView(this.cursor, parseGff3Attributes, true);
  /** @internal */
  protected readonly format = 'GFF3';
  private readonly onDirective: Gff3Options['onDirective'];
  private fasta: FastaParser | undefined;
  private hasPassedFastaDirective = false;

  constructor(input: Input, options: Gff3Options = {}) {
    checkCallback('onDirective', options?.onDirective);
    super(input, options);
    this.onDirective = options.onDirective;
  }

  /**
   * The sequences after `##FASTA`, if there are any. Reading them skips the features that are left.
   * A stream or a pipe stays open after the last feature, until they are read or `close()` is called.
   */
  sequences(): FastaParser {
    this.fasta ??= new EmbeddedFasta(this);
    this.companion = this.fasta;
    return this.fasta;
  }

  /** @internal */
  protected override classify(bytes: Buffer, start: number, end: number): LineAction {
    return bytes[start] === GREATER_THAN ? 'stop' : super.classify(bytes, start, end);
  }

  /** @internal */
  protected override judge(line: LineWalker): LineAction {
    const action = super.judge(line);
    return this.hasPassedFastaDirective && action === 'yield' ? 'stop' : action;
  }

  /** @internal */
  protected override vouch(row: number): number {
    return this.hasPassedFastaDirective ? row : super.vouch(row);
  }

  /** @internal */
  protected override report(line: LineWalker): void {
    const { bytes, start } = line;
    const { onDirective } = this;
    this.hasPassedFastaDirective ||= isFastaDirective(line);
    super.report(line);
    if (!onDirective || bytes[start] !== NUMBER_SIGN || bytes[start + 1] !== NUMBER_SIGN) return;
    const text = decodeText(bytes, start + 2, line.end).trim();
    const [name] = text.split(/\s/, 1);
    onDirective(name, text.slice(name.length).trimStart());
    this.checkUnmoved(line);
  }

  /** @internal */
  protected override whyNoShards(): string {
    return 'it has sequences after its features, which a shard could mistake for features; remove the ##FASTA section';
  }

  /** @internal Sequences run to the file's end, so every shard can see there whether it has any. */
  protected override checkShardable(file: ShardedFile): void {
    // Only a sequence on one line is so long that no line starts in the file's tail.
    let hasSequences = (this.feed.origin.size ?? 0) > TAIL_SIZE;
    file.visitLastLines((window) => {
      const line = new Lines(window);
      if (!line.next()) return undefined;
      const action = this.classify(line.bytes, line.start, line.end);
      if (action === 'skip') return false;
      const isLetters = () =>
        /^[a-z*. -]+$/i.test(asciiText(line.bytes, line.start, Math.min(line.end, line.start + 80)));
      hasSequences = action === 'stop' || (action === 'yield' && !lineHolds(line, TAB) && isLetters());
      return hasSequences;
    });
    if (hasSequences) throw this.feed.cannotShard(this.whyNoShards());
  }
}
