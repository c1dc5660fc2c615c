import { LINE_FEED } from '../bytes.js';
import type { Sink } from '../io/source.js';

/** Bytes, or a string of ASCII. */
export type Text = string | Uint8Array;

/** The method behind `Buffer.write`, without its checks. */
interface Latin1Writer {
  latin1Write(text: string, at: number, length: number): number;
}

/** Small enough to stay in the processor's cache, and for a program to keep hundreds of writers open. */
const CAPACITY = 128 * 1024;
/** The most text for one `putLines`. It fits even with an LF after every letter. */
export const PIECE_SIZE = CAPACITY / 4;

/** `text[start, end)`, without a copy. */
export function sliceText(text: Text, start: number, end: number): Text {
  if (end - start === text.length) return text;
  return typeof text === 'string' ? text.slice(start, end) : text.subarray(start, end);
}

/** Gathers small writes for a sink. It never grows. */
export class OutputBuffer {
  private readonly bytes = Buffer.allocUnsafeSlow(CAPACITY) as Buffer & Latin1Writer;
  private end = 0;

  constructor(private readonly sink: Pick<Sink, 'write'>) {}

  flush(): void {
    const { end } = this;
    this.end = 0;
    if (end > 0) this.sink.write(this.bytes.subarray(0, end));
  }

  private reserve(size: number): void {
    if (this.end + size > CAPACITY) this.flush();
  }

  private copy(text: Text, at: number): void {
    if (typeof text === 'string') this.bytes.latin1Write(text, at, text.length);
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
