import { STRATEGY_SCAN, TAGS_IGNORED, TAGS_OPTIONAL, TAGS_REQUIRED } from '../backend/sequence-kernels.js';
import { AT_SIGN, GREATER_THAN } from '../core/bytes.js';
import { oneOf } from '../core/checks.js';
import type { Input } from '../source/input.js';
import { type Dialect, SequenceEngine, type SequenceOptions } from './sequence-engine.js';
import { TaggedEngine } from './tagged-engine.js';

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

export const FASTQ: Dialect = { marker: AT_SIGN, tags: TAGS_IGNORED, strategy: STRATEGY_SCAN };
export const FASTA: Dialect = { marker: GREATER_THAN, tags: TAGS_IGNORED, strategy: STRATEGY_SCAN };

/** An engine that takes only tagged records. */
export function fastxppEngine(input: Input, options: FastxOptions): TaggedEngine {
  return new TaggedEngine(input, options, { tags: TAGS_REQUIRED, strategy: strategyOf(options) });
}

/** An engine that tells the format by content. */
export function fastxEngine(input: Input, options: FastxOptions): SequenceEngine {
  return new SequenceEngine(input, options, { tags: TAGS_OPTIONAL, strategy: strategyOf(options) });
}
