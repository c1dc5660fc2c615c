import { LINE_FEED } from '../core/bytes.js';
import { SeqlaneError } from '../core/errors.js';
import type { Sink } from '../core/stages.js';
import { type WarningOptions, warn } from '../core/warnings.js';
import type { OldText } from './appending.js';
import {
  checkWriterOptions,
  type Output,
  openOutput,
  outputPath,
  textBefore,
  type WriterOptions,
} from './output.js';

/** What turns a writer's records into bytes. */
export interface Encoding {
  /** Passes on all that it still holds. */
  flush(): void;
}

/** What an encoder is told of its output. */
export interface Destination {
  /** A failure here ends the writer for good. */
  write(bytes: Uint8Array): void;
  readonly path: string | undefined;
  /** Whether the text follows what an appended file already holds, so that no heading may be written. */
  readonly isContinued: boolean;
  /** The first bytes of the text that is continued, where they are known. */
  readonly head: Uint8Array;
}

/** The states of a writer: open, and then closed, aborted or failed. Every writer holds one. */
export class LifeCycle<Encoder extends Encoding> {
  readonly #output: Pick<Sink, 'close' | 'abort'>;
  readonly #options: WarningOptions;
  readonly #path: string;
  /** Undefined once the writer has closed, aborted or failed. */
  #encoder: Encoder | undefined;
  #isComplete = false;
  #failure: unknown;

  /** `start` opens the encoder, whose writes must go through `failingForGood`. If it throws, `output` is aborted. */
  constructor(
    output: Pick<Sink, 'close' | 'abort'>,
    path: string | undefined,
    options: WarningOptions,
    start: (life: LifeCycle<Encoder>) => Encoder,
  ) {
    this.#output = output;
    this.#options = options;
    this.#path = path ?? '<output>';
    this.#encoder = this.failingForGood(() => start(this));
  }

  /** The encoder of a writer that is still open. Otherwise this throws why it is not. */
  encoder(): Encoder {
    if (this.#encoder) return this.#encoder;
    throw (
      this.#failure ?? new SeqlaneError('CLOSED', `the writer was ${this.#isComplete ? 'closed' : 'aborted'}`)
    );
  }

  close(): void {
    if (this.#isComplete) return;
    const encoder = this.encoder();
    this.failingForGood(() => {
      encoder.flush();
      this.#output.close();
    });
    this.#encoder = undefined;
    this.#isComplete = true;
  }

  abort(): void {
    this.#encoder = undefined;
    this.#output.abort();
  }

  /** A block that is left by an error can't be told from one that forgot `close`, so both are warned. */
  dispose(): void {
    if (!this.#encoder) return;
    this.abort();
    const message = 'the output was given up, as its writer was disposed of without close() or abort()';
    warn(this.#options, this.#path, 'NOT_CLOSED', message);
  }

  /** `sink` as an encoder sees it. An old text's last line is ended first. */
  destination(sink: Pick<Sink, 'write'>, path: string | undefined, old: OldText): Destination {
    const write = (bytes: Uint8Array) => this.failingForGood(() => sink.write(bytes));
    if (old.lacksLineFeed) write(Uint8Array.of(LINE_FEED));
    return { write, path, isContinued: !old.isEmpty, head: old.head };
  }

  /** Bytes are lost when the output fails, so every later call must fail too. */
  failingForGood<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      this.#failure ??= error;
      this.abort();
      throw error;
    }
  }
}

/** Opens `output` for a writer that has only that one. */
export function openWriter<Encoder extends Encoding>(
  output: Output,
  options: WriterOptions,
  makeEncoder: (destination: Destination) => Encoder,
): LifeCycle<Encoder> {
  const path = outputPath(output);
  checkWriterOptions(options, path);
  const old = textBefore(options, path);
  const sink = openOutput(output, options);
  return new LifeCycle<Encoder>(sink, path, options, (life) =>
    makeEncoder(life.destination(sink, path, old)),
  );
}
