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

/** One item for each input. */
type Each<Inputs extends readonly unknown[], Item> = { -readonly [Index in keyof Inputs]: Item };

/** The current mates in the inputs' order, valid until the reader advances. */
export type MatesView<
  Views extends readonly unknown[] = SequenceView[],
  Records = SequenceRecord[],
> = Readonly<Views> & {
  /** An owned copy. */
  toRecord(): Records;
};

/** A batch for each input, all of the same `count`. */
export interface MatesBatch<Batches = SequenceBatch[]> {
  count: number;
  mates: Batches;
}

/** The text of each input. All are owned, and their `ArrayBuffer`s may be transferred. */
export interface MatesChunk {
  count: number;
  /** The number of its first mates, from 1. */
  firstRecord: number;
  mates: Uint8Array<ArrayBuffer>[];
}

const LIST: Shape<MatesView, SequenceRecord[]> = {
  view: (mates) =>
    Object.defineProperty(mates, 'toRecord', {
      value: () => mates.map((mate) => mate.toRecord()),
    }) as unknown as MatesView,
  record: (makers) => makers.map((maker) => maker.make()),
};

/** Reads any number of inputs in step, such as R1, R2, I1 and I2. Views and records are arrays in their order. */
export class MatesParser<
  const Inputs extends readonly Input[] = readonly Input[],
  Format extends StatedFormat = StatedFormat,
> extends Parser<
  MatesView<Each<Inputs, Mate<Format>['view']>, Each<Inputs, Mate<Format>['record']>>,
  Each<Inputs, Mate<Format>['record']>
> {
  readonly #engine: MatesEngine<MatesView, SequenceRecord[]>;

  constructor(inputs: Inputs, options: PairedOptions<Format> = {}) {
    if (!Array.isArray(inputs) || inputs.length === 0)
      throw new TypeError('MatesParser needs an array of one or more inputs');
    const engine = new MatesEngine(inputs, false, options, LIST);
    // The engine refuses what is not the stated format.
    super(engine as never);
    this.#engine = engine;
  }

  /** Owned columns of `size` reads of each input at a time. */
  batches(options: BatchOptions = {}): Items<MatesBatch<Each<Inputs, Mate<Format>['batch']>>> {
    return matesBatches(this.#engine, options, (count, mates) => ({ count, mates: mates as never }));
  }

  /** Owned text of whole, checked mates, about `size` bytes of all inputs together at a time. */
  chunks(options: ChunkOptions = {}): Items<MatesChunk> {
    return matesChunks(this.#engine, options, (count, firstRecord, mates) => ({ count, firstRecord, mates }));
  }
}
