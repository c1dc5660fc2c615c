import type { SequenceOptions } from '../sequence/sequence-engine.js';
import type { Input } from '../source/input.js';
import { awaitTally } from './count.js';
import { figuresOf, type SequenceStats } from './figures.js';

/** The figures of `seqlane stats --json` for one FASTA, FASTQ or fastxpp input. */
export async function sequenceStats(input: Input, options: SequenceOptions = {}): Promise<SequenceStats> {
  const [tally, path] = await awaitTally(input, options);
  return figuresOf(path ?? '-', tally);
}
