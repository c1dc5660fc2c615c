import { allocate, copyBytes, NO_BYTES } from '../../core/bytes.js';
import { FOREIGN_BYTES, type Notice, Status, type Transcoder } from '../transcoder.js';

/**
 * A decoder as a coroutine. It yields output, which it leaves alone until it is resumed; undefined, to ask for
 * input; or a promise to wait for, though it may be resumed sooner. It returns its final status.
 */
export type Coroutine<Result = Status> = Generator<Uint8Array | Promise<void> | undefined, Result, void>;

/** The bytes that were fed to a coroutine and that it has not used yet, `bytes[start, end)`, and its findings. */
export class Input {
  bytes = NO_BYTES;
  start = 0;
  end = 0;
  finished = false;
  /** Where the current member, frame or stream starts. */
  unitOffset = 0;
  readonly notices: (number | undefined)[] = [];
  private fed = 0;

  get available(): number {
    return this.end - this.start;
  }

  /** Where the next byte is in the stream. */
  get offset(): number {
    return this.fed - this.available;
  }

  /** Waits for `count` bytes. Returns false if the input ends first. */
  *need(count: number): Coroutine<boolean> {
    while (this.available < count && !this.finished) yield;
    return this.available >= count;
  }

  /** The next `count` bytes, or all that are here. Borrowed: they may move whenever the coroutine yields. */
  peek(count: number): Uint8Array {
    return this.bytes.subarray(this.start, Math.min(this.start + count, this.end));
  }

  /** As `peek`, and uses them up. */
  take(count: number): Uint8Array {
    const taken = this.peek(count);
    this.start += taken.length;
    return taken;
  }

  /** Whether the bytes that are here start as `magic` does, for as far as they go. */
  mayStartWith(magic: readonly number[]): boolean {
    return this.peek(magic.length).every((byte, index) => byte === magic[index]);
  }

  /** Notes that a member, frame or stream starts at the next byte. */
  beginUnit(): void {
    this.unitOffset = this.offset;
  }

  /** Stops at foreign data, once there is enough of it to tell what it is. */
  *refuse(): Coroutine {
    this.beginUnit();
    yield* this.need(FOREIGN_BYTES);
    return Status.trailingGarbage;
  }

  append(more: Uint8Array): void {
    if (this.end + more.length > this.bytes.length) {
      const needed = this.available + more.length;
      const roomy = 2 * needed > this.bytes.length ? allocate(3 * needed) : this.bytes;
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
  private output = NO_BYTES;
  private starved = true;
  private outcome: Status | undefined;

  /** It takes input before it is starved, up to `readAhead` bytes. */
  constructor(
    codec: (input: Input) => Coroutine,
    private readonly readAhead = 0,
  ) {
    this.coroutine = codec(this.input);
  }

  wantsInput(): boolean {
    return this.starved || this.input.available < this.readAhead;
  }

  feed(bytes: Uint8Array, start: number, end: number): void {
    this.input.append(bytes.subarray(start, end));
    this.starved = false;
  }

  finish(): void {
    this.input.finished = true;
    this.starved = false;
  }

  drain(target: Uint8Array, start: number, end: number): number | Promise<void> {
    while (this.output.length === 0) {
      if (this.outcome !== undefined) return this.outcome;
      if (this.starved) return Status.starved;
      const { done, value } = this.coroutine.next();
      if (done) this.outcome = value;
      else if (!value) this.starved = true;
      else if ('then' in value) return value;
      else this.output = value;
    }
    const count = copyBytes(this.output, 0, end - start, target, start);
    this.output = this.output.subarray(count);
    return count;
  }

  faultOffset(): number {
    return this.input.unitOffset;
  }

  faultBytes(): Uint8Array {
    return this.input.peek(FOREIGN_BYTES);
  }

  noticeOffset(notice: Notice): number | undefined {
    return this.input.notices[notice];
  }

  close(): void {
    this.coroutine.return(Status.ended);
  }
}
