import { PADDING } from '../../backend/sequence-kernels.js';
import { allocate, LINE_FEED } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import type { Sink } from '../../core/stages.js';
import type { Borrower } from '../../sequence/edit/borrowers.js';

/** Bytes, or a string of ASCII. */
export type Text = string | Uint8Array;

/** Small enough to stay in the processor's cache, and for a program to keep hundreds of writers open. */
export const OUTPUT_CAPACITY = 128 * 1024;
/** The most text in a piece. A piece fits even with an LF after every letter. */
export const PIECE_SIZE = OUTPUT_CAPACITY / 4;
const SHORT_TEXT = 32;

/** `text[start, end)`, without a copy. */
export function sliceText(text: Text, start: number, end: number): Text {
  if (end - start === text.length) return text;
  return typeof text === 'string' ? text.slice(start, end) : text.subarray(start, end);
}

/** Gathers small writes for a sink. It never grows. */
export class OutputBuffer {
  /** Padded, for the kernels. */
  readonly bytes = allocate(OUTPUT_CAPACITY + PADDING);
  end = 0;
  private flushed = 0;
  /** Those who have claimed room, and must fill it before it goes to the sink. */
  private readonly claimants = new Set<Borrower>();
  private loss: Error | undefined;

  constructor(private readonly sink: Pick<Sink, 'write'>) {}

  /** How many bytes were put in all. */
  get position(): number {
    return this.flushed + this.end;
  }

  flush(): void {
    for (const claimant of this.claimants) claimant.settle();
    if (this.loss) throw this.loss;
    const { end } = this;
    this.flushed += end;
    this.end = 0;
    if (end > 0) this.sink.write(this.bytes.subarray(0, end));
  }

  /** Gives `bytes` to the sink as they are, after all that was put. */
  pass(bytes: Uint8Array): void {
    this.flush();
    this.flushed += bytes.length;
    this.sink.write(bytes);
  }

  /** Sees to it that `size` bytes fit from `end` on. */
  reserve(size: number): void {
    if (this.end + size > OUTPUT_CAPACITY) this.flush();
  }

  awaitCopies(claimant: Borrower): void {
    this.claimants.add(claimant);
  }

  /** With a `loss`, the claimed room could not be filled, and nothing more reaches the sink. */
  endCopies(claimant: Borrower, loss?: Error): void {
    this.claimants.delete(claimant);
    this.loss ??= loss;
  }

  private copy(text: Text, at: number): void {
    if (typeof text === 'string') host.writeLatin1(text, this.bytes, at);
    else this.bytes.set(text, at);
  }

  putByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.end++] = byte;
  }

  /** `value`, padded with zeros to `width` digits. */
  putDigits(value: number, width: number): void {
    this.reserve(width);
    for (let at = this.end + width - 1, rest = value; at >= this.end; at--, rest = (rest / 10) | 0) {
      this.bytes[at] = 0x30 + (rest % 10);
    }
    this.end += width;
  }

  /** ASCII. For a few characters a loop beats a call into the host. */
  putShort(text: string): void {
    if (text.length > SHORT_TEXT) this.put(text);
    else {
      this.reserve(text.length);
      const { bytes, end } = this;
      for (let index = 0; index < text.length; index++) bytes[end + index] = text.charCodeAt(index);
      this.end = end + text.length;
    }
  }

  /** Text of any length. */
  put(text: Text): void {
    for (let start = 0; start < text.length; start += OUTPUT_CAPACITY) {
      const piece = sliceText(text, start, Math.min(start + OUTPUT_CAPACITY, text.length));
      this.reserve(piece.length);
      this.copy(piece, this.end);
      this.end += piece.length;
    }
  }

  /** Continues a line that has `column` letters, with an LF wherever a line reaches `width`. */
  putLines(piece: Text, column: number, width: number): void {
    const lineFeeds = Math.floor((column + piece.length) / width);
    this.reserve(piece.length + lineFeeds);
    const { bytes } = this;
    // One copy, then each line moves down within the buffer: a slice for every line would cost far more.
    let to = this.end;
    let from = to + lineFeeds;
    this.copy(piece, from);
    for (let length = width - column; to < from; length = width) {
      bytes.copyWithin(to, from, from + length);
      bytes[to + length] = LINE_FEED;
      to += length + 1;
      from += length;
    }
    this.end += piece.length + lineFeeds;
  }
}
