import type { BufferedReader } from '../buffer/buffered-reader.js';
import type { Input } from '../source/input.js';
import { type Items, Iteration } from './iteration.js';
import { LineEngine, type LineIteratorOptions } from './line-engine.js';

class LineIteration extends Iteration<Uint8Array> {
  constructor(
    private readonly lines: LineIterator,
    engine: LineEngine,
  ) {
    super(engine, (mayDefer) => engine.pollLine(mayDefer));
  }

  override next(): IteratorResult<Uint8Array, undefined> {
    const line = this.lines.nextLine();
    // With one place that makes the result, the compiler need not allocate it.
    return { value: line ?? undefined, done: line === null } as IteratorResult<Uint8Array, undefined>;
  }
}

/** The lines of a text, without their endings. Bytes are borrowed until the next call that moves or refills. */
export class LineIterator {
  readonly #engine: LineEngine;

  constructor(input: Input, options: LineIteratorOptions = {}) {
    this.#engine = input instanceof LineEngine ? input : new LineEngine(input, options);
    this.#engine.owner = this;
  }

  /** The `BufferedReader` underneath, which holds the decoded text. */
  get buffer(): BufferedReader {
    return this.#engine.buffer;
  }

  /** The next line, or `null` at the end. Empty lines are lines. */
  nextLine(): Uint8Array | null {
    return this.#engine.nextLine();
  }

  /** Whether `nextLine()` has a line to give. It may refill. */
  hasMore(): boolean {
    return this.#engine.hasMore();
  }

  /** The next line, only if it is whole in the buffer. Never compacts, and fills once if the buffer is empty. */
  nextCompleteLine(): Uint8Array {
    return this.#engine.nextCompleteLine();
  }

  /** The next line, which must start with `+` and be whole in the buffer. Never refills. */
  consumeLineScalar(): Uint8Array {
    return this.#engine.consumeLineScalar();
  }

  /** The next `count` bytes, or all that are buffered if that is fewer. Consumes nothing. */
  peek(count: number): Uint8Array {
    return this.#engine.peek(count);
  }

  /** Consumes exactly `count` bytes, line endings and all. Throws `EOFError` if the input has fewer. */
  readExact(count: number): Uint8Array {
    return this.#engine.readExact(count);
  }

  /** The number of the last line returned, from 1, or 0 before any. In a shard it counts from the shard's start. */
  getLineNumber(): number {
    return this.#engine.getLineNumber();
  }

  /** Where the last line returned starts, or 0 before any. */
  getFilePosition(): number {
    return this.#engine.getFilePosition();
  }

  /** Where the next line starts in the input. */
  streamPosition(): number {
    return this.#engine.streamPosition();
  }

  /** Where the next line starts in the buffer. */
  bufferPosition(): number {
    return this.#engine.bufferPosition();
  }

  /** The lines as strings, which are safe to keep. */
  strings(): Items<string> {
    return this.#engine.strings();
  }

  /** The lines as borrowed bytes. */
  [Symbol.iterator](): Iterator<Uint8Array, undefined> {
    return new LineIteration(this, this.#engine);
  }

  /** The lines as borrowed bytes, without blocking the event loop. */
  [Symbol.asyncIterator](): AsyncIterator<Uint8Array, undefined> {
    return new LineIteration(this, this.#engine)[Symbol.asyncIterator]();
  }

  /** Releases the input. The end, a fault in the input and leaving a loop early do so too. */
  close(): void {
    this.#engine.close();
  }

  /** Closes the iterator at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}

/** The lines under a reader of records. */
export function linesOver(engine: LineEngine): LineIterator {
  return new LineIterator(engine as unknown as Input);
}
