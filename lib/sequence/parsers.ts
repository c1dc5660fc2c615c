import { STRATEGY_SCAN, TAGS_IGNORED, TAGS_OPTIONAL, TAGS_REQUIRED } from '../backend/kernels.js';
import { AT_SIGN, GREATER_THAN } from '../bytes.js';
import type { Input } from '../io/input.js';
import { oneOf } from '../options.js';
import type { FastqBatch, SequenceBatch } from './batch.js';
import type { FastqRecord, SequenceRecord } from './record.js';
import { type SequenceOptions, SequenceParser } from './sequence-parser.js';
import type { FastqView, SequenceView } from './view.js';

/** How a fastxpp record is read. All but `scan` use its tag, and check it. */
export type FastxppStrategy = 'scan' | 'strip-newline' | 'swar' | 'read-once';

/** In the order of the kernels' numbers for them. */
const STRATEGIES: FastxppStrategy[] = ['scan', 'strip-newline', 'swar', 'read-once'];

/** The options of the parsers that know fastxpp. */
export interface FastxOptions extends SequenceOptions {
  /** Default: `read-once`, which measures fastest. */
  strategy?: FastxppStrategy;
}

/** A format that `FastxParser` can tell. */
export type SequenceFormat = 'fasta' | 'fastq' | 'fastxpp';

function strategyOf(options: FastxOptions): number {
  return STRATEGIES.indexOf(oneOf('strategy', options?.strategy ?? 'read-once', STRATEGIES));
}

/** Reads FASTQ, on four lines or wrapped. */
export class FastqParser extends SequenceParser<FastqView, FastqRecord, FastqBatch> {
  constructor(input: Input, options: SequenceOptions = {}) {
    super(input, options, { marker: AT_SIGN, tags: TAGS_IGNORED, strategy: STRATEGY_SCAN });
  }
}

/** Reads FASTA. */
export class FastaParser extends SequenceParser<SequenceView, SequenceRecord, SequenceBatch> {
  constructor(input: Input, options: SequenceOptions = {}) {
    super(input, options, { marker: GREATER_THAN, tags: TAGS_IGNORED, strategy: STRATEGY_SCAN });
  }
}

/** Reads fastxpp: FASTA or FASTQ in which every header starts with a tag that gives the record's layout. */
export class FastxppParser extends SequenceParser<SequenceView, SequenceRecord, SequenceBatch> {
  constructor(input: Input, options: FastxOptions = {}) {
    super(input, options, { tags: TAGS_REQUIRED, strategy: strategyOf(options) });
  }
}

/** Reads FASTA, FASTQ or fastxpp, and tells them apart by content. */
export class FastxParser extends SequenceParser<SequenceView, SequenceRecord, SequenceBatch> {
  constructor(input: Input, options: FastxOptions = {}) {
    super(input, options, { tags: TAGS_OPTIONAL, strategy: strategyOf(options) });
  }

  /** What the first record is. Reads up to it if need be. Undefined for an empty input, or a stream not yet read. */
  get format(): SequenceFormat | undefined {
    if (!this.knownFormat && !this.isStream) this.hasMore();
    return this.knownFormat;
  }
}
