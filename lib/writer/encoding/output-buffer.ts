import { allocate, LINE_FEED } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import type { Sink } from '../../core/stages.js';

/** Bytes, or a string of ASCII. */
export type Text = string | Uint8Array;

/** Small enough to stay in the processor's cache, and for a program to keep hundreds of writers open. */
const CAPACITY = 128 * 1024;
/** The most text in a piece. A piece fits even with an LF after every letter. */
export const PIECE_SIZE = CAPACITY / 4;
/** What `copyLine` moves at a time. */
const STEP = 32;

/** `text[start, end)`, without a copy. */
export function sliceText(text: Text, start: number, end: number): Text {
  if (end - start === text.length) return text;
  return typeof text === 'string' ? text.slice(start, end) : text.subarray(start, end);
}

/** Gathers small writes for a sink. It never grows. */
export class OutputBuffer {
  private readonly bytes = allocate(CAPACITY);
  private readonly words = new DataView(this.bytes.buffer);
  private end = 0;
  private flushed = 0;

  constructor(private readonly sink: Pick<Sink, 'write'>) {}

  /** How many bytes were put in all. */
  get position(): number {
    return this.flushed + this.end;
  }

  /** False after a flush, which drops what was placed. */
  get holdsPlaced(): boolean {
    return this.end > 0;
  }

  flush(): void {
    const { end } = this;
    this.flushed += end;
    this.end = 0;
    if (end > 0) this.sink.write(this.bytes.subarray(0, end));
  }

  private reserve(size: number): void {
    if (this.end + size > CAPACITY) this.flush();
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

  /**
   * `source[start, end)`, at most a piece, and an LF. It moves whole steps, so `source` must be padded, and it moves
   * them as floats, so the line must be ASCII: other bytes can make a NaN, whose bits need not survive.
   */
  copyLine(source: DataView, start: number, end: number): void {
    this.reserve(end - start + STEP);
    const { words } = this;
    for (let from = start, to = this.end; from < end; from += STEP, to += STEP) {
      words.setFloat64(to, source.getFloat64(from, true), true);
      words.setFloat64(to + 8, source.getFloat64(from + 8, true), true);
      words.setFloat64(to + 16, source.getFloat64(from + 16, true), true);
      words.setFloat64(to + 24, source.getFloat64(from + 24, true), true);
    }
    this.end += end - start;
    this.bytes[this.end++] = LINE_FEED;
  }

  /** Copies a piece past the end, where it stays until something else is put or placed. */
  place(piece: Uint8Array): void {
    this.reserve(piece.length);
    this.bytes.set(piece, this.end);
  }

  /** Makes the next `size` bytes that were placed part of the output. */
  keep(size: number): void {
    this.end += size;
  }

  /** Text of any length. */
  put(text: Text): void {
    for (let start = 0; start < text.length; start += CAPACITY) {
      const piece = sliceText(text, start, Math.min(start + CAPACITY, text.length));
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
