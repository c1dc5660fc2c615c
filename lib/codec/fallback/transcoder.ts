import { allocate, copyBytes } from '../../core/bytes.js';
import { Status, type Transcoder } from '../transcoder.js';

/**
 * A codec as a coroutine. It yields output, which it leaves alone until it is resumed, or undefined to ask
 * for input. It returns its final status.
 */
export type Coroutine<Result = Status> = Generator<Uint8Array | undefined, Result, void>;

/** The bytes that were fed to a coroutine and that it has not used yet: `bytes[start, end)`. */
export class Input {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  finished = false;
  /** Where the current member or frame starts in the stream. */
  unitOffset = 0;
  private fed = 0;

  get available(): number {
    return this.end - this.start;
  }

  /** Waits for `count` bytes, which may move those that are here. Returns false if the input ends first. */
  *need(count: number): Coroutine<boolean> {
    while (this.available < count && !this.finished) yield;
    return this.available >= count;
  }

  /** Uses up `count` bytes, or all that are here. Borrowed: valid until the next `need`. */
  take(count: number): Uint8Array {
    const taken = this.bytes.subarray(this.start, Math.min(this.start + count, this.end));
    this.start += taken.length;
    return taken;
  }

  /** Notes that a member or frame starts at the next byte. */
  beginUnit(): void {
    this.unitOffset = this.fed - this.available;
  }

  append(more: Uint8Array): void {
    if (this.end + more.length > this.bytes.length) {
      const needed = this.available + more.length;
      const roomy = needed > this.bytes.length ? allocate(2 * needed) : this.bytes;
      this.end = copyBytes(this.bytes, this.start, this.end, roomy, 0);
      this.start = 0;
      this.bytes = roomy;
    }
    this.bytes.set(more, this.end);
    this.end += more.length;
    this.fed += more.length;
  }
}

/** Runs a coroutine on the calling thread, as far as each `drain` needs. */
export class FallbackTranscoder implements Transcoder {
  private readonly input = new Input();
  private readonly coroutine: Coroutine;
  private output: Uint8Array = new Uint8Array(0);
  private starved = true;
  private outcome: Status | undefined;

  constructor(codec: (input: Input) => Coroutine) {
    this.coroutine = codec(this.input);
  }

  wantsInput(): boolean {
    return this.starved;
  }

  feed(bytes: Uint8Array, start: number, end: number): void {
    this.input.append(bytes.subarray(start, end));
    this.starved = false;
  }

  finish(): void {
    this.input.finished = true;
    this.starved = false;
  }

  drain(target: Uint8Array, start: number, end: number): number {
    while (this.output.length === 0) {
      if (this.outcome !== undefined) return this.outcome;
      if (this.starved) return Status.starved;
      const step = this.coroutine.next();
      if (step.done) this.outcome = step.value;
      else if (step.value) this.output = step.value;
      else this.starved = true;
    }
    const count = Math.min(end - start, this.output.length);
    target.set(this.output.subarray(0, count), start);
    this.output = this.output.subarray(count);
    return count;
  }

  faultOffset(): number {
    return this.input.unitOffset;
  }

  close(): void {
    this.coroutine.return(Status.ended);
  }
}
