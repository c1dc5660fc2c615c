import type { BatchOptions } from '../../reader/batching.js';
import type { Items } from '../../reader/iteration.js';
import { Parser } from '../../reader/record-reader.js';
import type { Input } from '../../source/input.js';
import {
  type PairBatch,
  PairedEngine,
  type PairedOptions,
  type PairRecord,
  type PairView,
} from './paired-engine.js';

/** Reads paired FASTQ or FASTA from two inputs, or from one in which mates alternate. */
export class PairedParser extends Parser<PairView, PairRecord> {
  readonly #engine: PairedEngine;

  constructor(inputs: readonly [Input, Input] | Input, options: PairedOptions = {}) {
    const engine = new PairedEngine(inputs, options);
    super(engine);
    this.#engine = engine;
  }

  /** Owned columns of `size` pairs at a time. */
  batches(options: BatchOptions = {}): Items<PairBatch> {
    return this.#engine.batches(options);
  }
}
