import type { SequenceBatch } from '../sequence/batch.js';
import type { SequenceFormat } from '../sequence/dialects.js';
import { type Bulk, batchRecords, checkBulk, chunkRecords, writeBulk } from './bulk-records.js';
import { encoderFor } from './continued-layout.js';
import type { RecordEncoder } from './encoding/encoder.js';
import type { WritableRecord } from './encoding/record-checks.js';
import { type Layout, type LayoutOptions, layoutOf } from './encoding/record-layout.js';
import { type LifeCycle, openWriter } from './life-cycle.js';
import type { Output, WriterOptions } from './output.js';

/** The options of `FastaWriter`. */
export interface FastaWriterOptions extends WriterOptions, Pick<LayoutOptions, 'lineWidth'> {}

/** The options of `FastxppWriter`. */
export interface FastxppWriterOptions extends WriterOptions, LayoutOptions {}

/** What every writer has. Writing is synchronous, and buffered. */
export class SequenceWriter {
  readonly #layout: Layout;
  readonly #life: LifeCycle<RecordEncoder>;

  constructor(format: SequenceFormat, output: Output, options: FastxppWriterOptions) {
    this.#layout = layoutOf(format, options);
    this.#life = openWriter(output, options, (to) => encoderFor(this.#layout, to));
  }

  /** Writes a record or a view. One that would not read back the same is refused, and the writer stays usable. */
  write(record: WritableRecord): void {
    this.#life.encoder().write(record);
  }

  /** Writes the records of a text, such as a worker wrote to a `MemoryOutput`: all of them, or none. */
  writeChunk(bytes: Uint8Array): void {
    this.#writeAll(chunkRecords(bytes, this.#layout));
  }

  /** Writes the records of a batch: all of them, or none. */
  writeBatch(batch: SequenceBatch): void {
    this.#writeAll(batchRecords(batch, this.#layout));
  }

  /** Completes the output. Only now does a file appear under its name. May be called again. */
  close(): void {
    this.#life.close();
  }

  /** Discards the output, as far as it can be taken back. Never throws, and does nothing after `close`. */
  abort(): void {
    this.#life.abort();
  }

  /** At the end of a `using` block, aborts a writer that is still open, with the warning `NOT_CLOSED`. */
  [Symbol.dispose](): void {
    this.#life.dispose();
  }

  #writeAll(bulk: Bulk): void {
    const encoder = this.#life.encoder();
    checkBulk(encoder, bulk);
    writeBulk(encoder, bulk);
  }
}

/** Writes FASTQ on four lines, with a bare '+'. */
export class FastqWriter extends SequenceWriter {
  constructor(output: Output, options: WriterOptions = {}) {
    super('fastq', output, options);
  }
}

/** Writes FASTA. Qualities are dropped. */
export class FastaWriter extends SequenceWriter {
  constructor(output: Output, options: FastaWriterOptions = {}) {
    super('fasta', output, options);
  }
}

/** Writes fastxpp: FASTA or FASTQ with a tag before each header. */
export class FastxppWriter extends SequenceWriter {
  constructor(output: Output, options: FastxppWriterOptions = {}) {
    super('fastxpp', output, options);
  }
}
