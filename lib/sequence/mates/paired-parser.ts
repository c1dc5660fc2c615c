import type { BatchOptions } from '../../reader/batching.js';
import type { Items } from '../../reader/iteration.js';
import { Parser } from '../../reader/record-reader.js';
import type { Input } from '../../source/input.js';
import type { SequenceBatch } from '../batch.js';
import type { ChunkOptions } from '../chunk-builder.js';
import type { SequenceRecord } from '../record.js';
import type { SequenceView } from '../view.js';
import type { Mate } from './mate-types.js';
import { MatesEngine, type PairedOptions, type Shape, type StatedFormat } from './mates-engine.js';
import { matesBatches, matesChunks } from './mates-groups.js';

/** Two mates, safe to keep. */
export interface PairRecord<Read extends SequenceRecord = SequenceRecord> {
  first: Read;
  second: Read;
}

/** The current two mates, valid until the reader advances. */
export interface PairView<
  View extends SequenceView = SequenceView,
  Read extends SequenceRecord = SequenceRecord,
> {
  readonly first: View;
  readonly second: View;
  /** An owned copy. */
  toRecord(): PairRecord<Read>;
}

/** Pairs as two batches of the same `count`. */
export interface PairBatch<Batch extends SequenceBatch = SequenceBatch> {
  count: number;
  first: Batch;
  second: Batch;
}

/** Pairs as the text of each side. Both are owned, and their `ArrayBuffer`s may be transferred. */
export interface PairChunk {
  count: number;
  /** The number of its first pair, from 1. */
  firstRecord: number;
  first: Uint8Array<ArrayBuffer>;
  second: Uint8Array<ArrayBuffer>;
}

const PAIR: Shape<PairView, PairRecord> = {
  view: ([first, second]) => ({
    first,
    second,
    toRecord: () => ({ first: first.toRecord(), second: second.toRecord() }),
  }),
  record: (makers) => ({ first: makers[0].make(), second: makers[1].make() }),
};

/** Reads paired FASTQ or FASTA from two inputs, or from one in which mates alternate. */
export class PairedParser<Format extends StatedFormat = StatedFormat> extends Parser<
  PairView<Mate<Format>['view'], Mate<Format>['record']>,
  PairRecord<Mate<Format>['record']>
> {
  readonly #engine: MatesEngine<PairView, PairRecord>;

  constructor(inputs: readonly [Input, Input] | Input, options: PairedOptions<Format> = {}) {
    const isList = Array.isArray(inputs);
    if (isList && inputs.length !== 2)
      throw new TypeError('give two inputs, or one interleaved input; MatesParser takes any number');
    const engine = new MatesEngine((isList ? inputs : [inputs]) as Input[], !isList, options, PAIR);
    // The engine refuses what is not the stated format.
    super(engine as never);
    this.#engine = engine;
  }

  /** Owned columns of `size` pairs at a time. */
  batches(options: BatchOptions = {}): Items<PairBatch<Mate<Format>['batch']>> {
    return matesBatches(this.#engine, options, (count, [first, second]) => ({ count, first, second }));
  }

  /** Owned text of whole, checked pairs, about `size` bytes of both sides together at a time. */
  chunks(options: ChunkOptions = {}): Items<PairChunk> {
    return matesChunks(this.#engine, options, (count, firstRecord, [first, second]) => ({
      count,
      firstRecord,
      first,
      second,
    }));
  }
}
