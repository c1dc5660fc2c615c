import { SeqlaneError } from '../core/errors.js';
import type { Sink } from '../core/stages.js';
import type { SequenceFormat } from '../sequence/dialects.js';
import { RecordEncoder } from './encoding/encoder.js';
import type { WritableRecord } from './encoding/record-checks.js';
import { type LayoutOptions, layoutOf } from './encoding/record-layout.js';
import { type Output, openOutput, outputPath, type WriterOptions } from './output.js';

/** The options of `FastaWriter`. */
export interface FastaWriterOptions extends WriterOptions, Pick<LayoutOptions, 'lineWidth'> {}

/** The options of `FastxppWriter`. */
export interface FastxppWriterOptions extends WriterOptions, LayoutOptions {}

/** What every writer has. Writing is synchronous, and buffered. */
export class SequenceWriter {
  private readonly sink: Sink;
  /** Undefined once the writer has closed, aborted or failed. */
  private encoder: RecordEncoder | undefined;
  private isComplete = false;
  private failure: unknown;

  constructor(format: SequenceFormat, output: Output, options: FastxppWriterOptions) {
    const layout = layoutOf(format, options);
    this.sink = openOutput(output, options);
    const write = (bytes: Uint8Array) => this.failingForGood(() => this.sink.write(bytes));
    this.encoder = new RecordEncoder(layout, { write }, outputPath(output));
  }

  /** Writes a record or a view. One that would not read back the same is refused, and the writer stays usable. */
  write(record: WritableRecord): void {
    const encoder = this.openEncoder();
    if (encoder.begin(record)) while (encoder.advance());
  }

  /** Completes the output. Only now does a file appear under its name. May be called again. */
  close(): void {
    if (this.isComplete) return;
    this.openEncoder().flush();
    this.failingForGood(() => this.sink.close());
    this.encoder = undefined;
    this.isComplete = true;
  }

  /** Discards the output, as far as it can be taken back. Never throws, and does nothing after `close`. */
  abort(): void {
    this.encoder = undefined;
    this.sink.abort();
  }

  /** Aborts at the end of a `using` block, unless the writer was closed. */
  [Symbol.dispose](): void {
    this.abort();
  }

  private openEncoder(): RecordEncoder {
    if (this.encoder) return this.encoder;
    throw (
      this.failure ?? new SeqlaneError('CLOSED', `the writer was ${this.isComplete ? 'closed' : 'aborted'}`)
    );
  }

  /** Bytes are lost when the output fails, so every later call must fail too. */
  private failingForGood(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.failure = error;
      this.abort();
      throw error;
    }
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
