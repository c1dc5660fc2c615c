import { PADDING } from '../../backend/sequence-kernels.js';
import { allocate, LINE_FEED } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import type { Sink } from '../../core/stages.js';

/** Bytes, or a string of ASCII. */
export type Text = string | Uint8Array;

/** Small enough to stay in the processor's cache, and for a program to keep hundreds of writers open. */
export const OUTPUT_CAPACITY = 128 * 1024;
/** The most text in a piece. A piece fits even with an LF after every letter. */
export const PIECE_SIZE = OUTPUT_CAPACITY / 4;

/** `text[start, end)`, without a copy. */
export function sliceText(text: Text, start: number, end: number): Text {
  if (end - start === text.length) return text;
  return typeof text === 'string' ? text.slice(start, end) : text.subarray(start, end);
}

/** One who moves an output's `end` and writes there later, but before the bytes go to the sink. */
export interface Claimant {
  fillIn(): void;
}

/** Gathers small writes for a sink. It never grows. */
export class OutputBuffer {
  /** Padded, for the kernels. */
  readonly bytes = allocate(OUTPUT_CAPACITY + PADDING);
  private readonly words = new DataView(this.bytes.buffer);
  end = 0;
  private flushed = 0;
  readonly claimants = new Set<Claimant>();
  private loss: Error | undefined;

  constructor(private readonly sink: Pick<Sink, 'write'>) {}

  /** How many bytes were put in all. */
  get position(): number {
    return this.flushed + this.end;
  }

  flush(): void {
    for (const claimant of this.claimants) claimant.fillIn();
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

  /** Nothing more may reach the sink, as room that was claimed can't be filled. */
  fail(loss: Error): void {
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

  /** `size` bytes, in room that was reserved. It moves whole words, so up to three more bytes are spoiled. */
  putWords(source: DataView, size: number): void {
    const { words, end } = this;
    for (let at = 0; at < size; at += 4) words.setInt32(end + at, source.getInt32(at, true), true);
    this.end = end + size;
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
