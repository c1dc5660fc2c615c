import type { BatchOptions } from '../reader/batching.js';
import type { Items } from '../reader/iteration.js';
import type { RecordEngine, RecordView } from '../reader/record-engine.js';
import { Parser } from '../reader/record-reader.js';
import type { Input } from '../source/input.js';
import type { FastqBatch, SequenceBatch } from './batch.js';
import { type ChunkOptions, chunksOf, type SequenceChunk } from './chunk-builder.js';
import {
  FASTA,
  FASTQ,
  type FastxOptions,
  fastxEngine,
  fastxppEngine,
  type SequenceFormat,
} from './dialects.js';
import type { HeaderView } from './header-view.js';
import type { FastqRecord, SequenceRecord } from './record.js';
import { SequenceEngine, type SequenceOptions } from './sequence-engine.js';
import type { TaggedEngine } from './tagged-engine.js';
import type { FastqView, SequenceView } from './view.js';

/** What every sequence parser has. */
export class SequenceParser<
  View extends RecordView<Owned>,
  Owned extends SequenceRecord,
  Batch extends SequenceBatch,
> extends Parser<View, Owned> {
  readonly #engine: SequenceEngine;

  /** The engine's dialect must bear out the three types. */
  constructor(engine: SequenceEngine) {
    super(engine as unknown as RecordEngine<View, Owned>);
    this.#engine = engine;
  }

  /** Owned columns of `size` records at a time. */
  batches(options: BatchOptions = {}): Items<Batch> {
    return this.#engine.batches(options) as Items<Batch>;
  }

  /** Owned text of whole, checked records, about `size` bytes at a time, for a worker to parse again. */
  chunks(options: ChunkOptions = {}): Items<SequenceChunk> {
    return chunksOf(this.#engine, options);
  }
}

/** Reads FASTQ, on four lines or wrapped. */
export class FastqParser extends SequenceParser<FastqView, FastqRecord, FastqBatch> {
  constructor(input: Input, options: SequenceOptions = {}) {
    super(new SequenceEngine(input, options, FASTQ));
  }
}

/** Reads FASTA. */
export class FastaParser extends SequenceParser<SequenceView, SequenceRecord, SequenceBatch> {
  constructor(input: Input, options: SequenceOptions = {}) {
    super(new SequenceEngine(input, options, FASTA));
  }
}

/** Reads fastxpp: FASTA or FASTQ in which every header starts with a tag that gives the record's layout. */
export class FastxppParser extends SequenceParser<SequenceView, SequenceRecord, SequenceBatch> {
  readonly #engine: TaggedEngine;

  constructor(input: Input, options: FastxOptions = {}) {
    const engine = fastxppEngine(input, options);
    super(engine);
    this.#engine = engine;
  }

  /** Headers and lengths, by the tags: sequences are not checked, and in a plain file long ones are not read. */
  headers(): Items<HeaderView> {
    return this.#engine.headers();
  }
}

/** Reads FASTA, FASTQ or fastxpp, and tells them apart by content. */
export class FastxParser extends SequenceParser<SequenceView, SequenceRecord, SequenceBatch> {
  readonly #engine: SequenceEngine;

  constructor(input: Input, options: FastxOptions = {}) {
    const engine = fastxEngine(input, options);
    super(engine);
    this.#engine = engine;
  }

  /** What the first record is. Reads up to it if need be. Undefined for an empty input, or a stream not yet read. */
  get format(): SequenceFormat | undefined {
    if (!this.#engine.knownFormat && !this.#engine.isStream) this.hasMore();
    return this.#engine.knownFormat;
  }
}
