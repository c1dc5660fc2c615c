import type { ShardedFile } from '../buffer/sharded-file.js';
import { cannotShard } from '../buffer/sharding.js';
import { GREATER_THAN, NUMBER_SIGN, TAB } from '../core/bytes.js';
import { checkCallback } from '../core/checks.js';
import { asciiText, decodeText } from '../core/text.js';
import { END, WAIT } from '../reader/iteration.js';
import { Lines, type LineWalker } from '../reader/line-walker.js';
import { type Poll, READY } from '../reader/record-engine.js';
import { FASTA } from '../sequence/dialects.js';
import { type FastaParser, SequenceParser } from '../sequence/parsers.js';
import { SequenceEngine } from '../sequence/sequence-engine.js';
import type { Input } from '../source/input.js';
import { lineHolds } from '../table/split.js';
import type { LineAction, TableOptions } from '../table/table-engine.js';
import { FeatureEngine } from './feature-engine.js';
import { FeatureRowView, type FeatureView } from './feature-view.js';
import { parseGff3Attributes } from './gff3-attributes.js';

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
class EmbeddedFasta extends SequenceEngine {
  private hasArrived = false;

  constructor(private readonly features: Gff3Engine) {
    const feed = features.remainder?.open() ?? features.feed;
    super(feed, feed.options, FASTA);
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

/** The machinery of a `Gff3Parser`. */
export class Gff3Engine extends FeatureEngine {
  readonly view: FeatureView = new FeatureRowView(this.cursor, parseGff3Attributes, true);
  protected readonly format = 'GFF3';
  private readonly onDirective: Gff3Options['onDirective'];
  private fasta: FastaParser | undefined;
  private hasPassedFastaDirective = false;

  constructor(input: Input, options: Gff3Options) {
    checkCallback('onDirective', options?.onDirective);
    super(input, options);
    this.onDirective = options.onDirective;
  }

  sequences(): FastaParser {
    this.fasta ??= new SequenceParser(new EmbeddedFasta(this));
    this.companion = this.fasta;
    return this.fasta;
  }

  protected override classify(bytes: Uint8Array, start: number, end: number): LineAction {
    return bytes[start] === GREATER_THAN ? 'stop' : super.classify(bytes, start, end);
  }

  protected override judge(line: LineWalker): LineAction {
    const action = super.judge(line);
    return this.hasPassedFastaDirective && action === 'yield' ? 'stop' : action;
  }

  protected override vouch(row: number): number {
    return this.hasPassedFastaDirective ? row : super.vouch(row);
  }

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
      const action = this.classify(line.bytes, line.start, line.end);
      if (action === 'skip') return false;
      const isLetters = () =>
        /^[a-z*. -]+$/i.test(asciiText(line.bytes, line.start, Math.min(line.end, line.start + 80)));
      hasSequences = action === 'stop' || (action === 'yield' && !lineHolds(line, TAB) && isLetters());
      return hasSequences;
    });
    if (hasSequences) throw cannotShard(this.feed, this.whyNoShards());
  }
}
