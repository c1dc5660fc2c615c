import type { Items } from '../../reader/iteration.js';
import type { LineIterator } from '../../reader/line-iterator.js';
import { RecordReader } from '../../reader/record-reader.js';
import type { Input } from '../../source/input.js';
import type { ColumnChoices, DelimitedBatch, DelimitedBatchOptions } from './delimited-batch.js';
import { DelimitedEngine } from './delimited-engine.js';
import type { DelimitedOptions } from './delimited-options.js';
import type { DelimitedRecord, DelimitedView } from './delimited-row.js';

/** Reads rows of fields between delimiters, which no quotes or escapes protect. A loop over it gives views. */
export class DelimitedReader extends RecordReader<DelimitedView, DelimitedRecord> {
  readonly #engine: DelimitedEngine;

  constructor(input: Input, options: DelimitedOptions = {}) {
    const engine = new DelimitedEngine(input, options);
    super(engine);
    this.#engine = engine;
  }

  /** The header, or `null`. Reads up to the first row if need be; a stream must have been read that far. */
  header(): DelimitedRecord | null {
    return this.#engine.header();
  }

  /**
   * The lines underneath. Their number and position are those of the current row, and reading them goes on
   * after that row, or at the line that the policy stopped at.
   */
  get lines(): LineIterator {
    return this.#engine.lines;
  }

  /** The chosen columns of `size` rows at a time, as owned arrays. */
  batches<const Choices extends ColumnChoices>(
    options: DelimitedBatchOptions<Choices>,
  ): Items<DelimitedBatch<Choices>> {
    return this.#engine.batches(options);
  }

  /** The rows as one reused view. */
  [Symbol.iterator](): Iterator<DelimitedView, undefined> {
    return this.views();
  }

  /** The same, without blocking the event loop. */
  [Symbol.asyncIterator](): AsyncIterator<DelimitedView, undefined> {
    return this.views()[Symbol.asyncIterator]();
  }
}
