import { ROW_LINE, ROW_START } from '../backend/sequence-kernels.js';
import { ParseError, SeqlaneError } from '../core/errors.js';
import { END, WAIT } from '../reader/iteration.js';
import { type Poll, READY } from '../reader/record-engine.js';
import type { Scan } from '../reader/scanning-engine.js';
import { FASTA } from '../sequence/dialects.js';
import { SequenceEngine } from '../sequence/sequence-engine.js';
import type { Gff3Engine } from './gff3-engine.js';
import { FeatureSearch } from './stray-features.js';

/** The FASTA after the features. It first reads past those that are left. */
export class EmbeddedFasta extends SequenceEngine {
  /** Whether it is reading past features. It then checks the rest itself, so their engine need not. */
  isSkipping = false;
  private hasArrived = false;
  private readonly search: FeatureSearch;
  /** The error at a feature, held back until the records above it are delivered. */
  private stray: ParseError | undefined;

  constructor(private readonly features: Gff3Engine) {
    const feed = features.remainder?.open() ?? features.feed;
    super(feed, feed.options, FASTA);
    this.search = new FeatureSearch(feed);
  }

  protected override load(mayDefer: boolean): Poll {
    const { features } = this;
    while (!this.hasArrived) {
      this.isSkipping = true;
      const poll = features.poll(mayDefer);
      this.isSkipping = false;
      if (features.laneWithSequences) {
        const reason = 'only the sequences of the last lane can be read; read this file by itself';
        throw new SeqlaneError('UNEXPECTED_LINE', `${features.laneWithSequences}: ${reason}`);
      }
      if (poll === READY) features.cursor.clear();
      else if (poll === WAIT) return WAIT;
      else if (!features.remainder) return END;
      else if (features.remainder.catchUp(mayDefer)) this.hasArrived = true;
      else return WAIT;
    }
    if (this.stray) throw this.stray;
    return super.load(mayDefer);
  }

  protected override scan(): Scan {
    const { cursor, search } = this;
    const scan = this.scanOrExplain();
    if (scan !== READY) return scan;
    const { bytes, table, stride, next } = cursor;
    if (!search.find(bytes, table[next + ROW_START], cursor.to, true)) return READY;
    this.stray = search.fault(bytes, cursor.origin, cursor.linesBefore + table[next + ROW_LINE]);
    while (cursor.end > next && table[cursor.end + ROW_START] > search.at) cursor.end -= stride;
    if (cursor.end === next) throw this.stray;
    return READY;
  }

  /** FASTA's own error at a feature's line would not name the cause. */
  private scanOrExplain(): Scan {
    try {
      return super.scan();
    } catch (error) {
      const { search, feed } = this;
      const { bytes, start, end, origin } = feed.window;
      const isFeature =
        error instanceof ParseError &&
        search.find(bytes, start, end, true) &&
        origin + search.at <= error.offset;
      throw isFeature ? search.fault(bytes, origin, feed.line) : error;
    }
  }

  protected override release(): void {
    super.release();
    this.features.close();
  }
}
