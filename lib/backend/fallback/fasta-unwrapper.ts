import { plainAlphabet } from '../../core/alphabets.js';
import { CARRIAGE_RETURN, GREATER_THAN, isBlank, LINE_FEED, ZERO } from '../../core/bytes.js';
import { fitsFasta, type Tag } from '../../core/fastxpp-tag.js';
import { STRATEGY_READ_ONCE, STRATEGY_SKIP, STRATEGY_SWAR } from '../sequence-kernels.js';
import { findLineEnd, TOP_BITS, wordsOf } from './words.js';

/** Lines are copied this many bytes at a time, so a shorter one is not worth a guess. */
const STEP = 16;

/** Whether all four bytes are letters. With bit 5 set, one sum tops each byte from 'a', the other after 'z'. */
function areLetters(word: number): boolean {
  const lower = (word & 0x7f7f7f7f) | 0x20202020;
  return ((word | ~(lower + 0x1f1f1f1f) | (lower + 0x05050505)) & 0x80808080) === 0;
}

/** Copies sequences from `input` on in the chunk to `output` on in the scratch buffer, counting lines. */
export class Unwrapper {
  input = 0;
  output = 0;
  line = 0;
  /** Of the last line that another followed. */
  private width = 0;
  private readonly alphabet: Uint8Array;
  readonly words: DataView;
  private readonly scratchWords: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly scratch: Uint8Array,
    private readonly validate: boolean,
  ) {
    this.alphabet = plainAlphabet(validate);
    this.words = wordsOf(bytes);
    this.scratchWords = wordsOf(scratch);
  }

  /** Copies up to the first byte that is not sequence, or to `end`. */
  private copyRun(end: number): void {
    const { bytes, scratch, words, scratchWords, alphabet } = this;
    let { input, output } = this;
    for (;;) {
      for (; input + 4 <= end; input += 4, output += 4) {
        const word = words.getInt32(input, true);
        if (!areLetters(word)) break;
        scratchWords.setInt32(output, word, true);
      }
      if (input === end || alphabet[bytes[input]] === 0) break;
      scratch[output++] = bytes[input++];
    }
    this.input = input;
    this.output = output;
  }

  /**
   * Copies a line of `length` bytes, from `STEP` up, if they all lie from 'A' to '~' and an LF follows. One test
   * proves the line.
   */
  private copyLine(length: number): boolean {
    const { words, scratchWords, input, output } = this;
    if (this.bytes[input + length] !== LINE_FEED) return false;
    let tops = 0;
    // The last step overlaps the one before it.
    for (let done = 0, last = length - STEP, step = -1; step !== last; done = (done + STEP) | 0) {
      step = Math.min(done, last);
      const from = (input + step) | 0;
      const to = (output + step) | 0;
      const first = words.getInt32(from, true);
      const second = words.getInt32((from + 4) | 0, true);
      const third = words.getInt32((from + 8) | 0, true);
      const fourth = words.getInt32((from + 12) | 0, true);
      scratchWords.setInt32(to, first, true);
      scratchWords.setInt32((to + 4) | 0, second, true);
      scratchWords.setInt32((to + 8) | 0, third, true);
      scratchWords.setInt32((to + 12) | 0, fourth, true);
      tops |= (first - 0x41414141) | (second - 0x41414141) | (third - 0x41414141) | (fourth - 0x41414141);
      tops |= (first + 0x01010101) | (second + 0x01010101) | (third + 0x01010101) | (fourth + 0x01010101);
    }
    if ((tops & TOP_BITS) !== 0) return false;
    this.input = input + length + 1;
    this.output = output + length;
    this.line++;
    return true;
  }

  /** Unwraps up to the first byte that is neither sequence nor plain white space, or to `end`. */
  bySearch(end: number): void {
    const { bytes } = this;
    for (;;) {
      // A line is guessed to be as long as the one before it.
      const { width } = this;
      if (width >= STEP && !this.validate) while (this.input + width < end && this.copyLine(width));
      const start = this.input;
      this.copyRun(end);
      const { input } = this;
      if (input === end) return;
      const byte = bytes[input];
      if (byte === LINE_FEED) {
        this.line++;
        this.input++;
        if (bytes[input + 1] === GREATER_THAN) return;
        this.width = input - start;
        continue;
      }
      // A number and a space may be from a file of quality scores.
      if (byte !== CARRIAGE_RETURN && (!isBlank(byte) || (bytes[input - 1] - ZERO) >>> 0 <= 9)) return;
      this.input++;
    }
  }

  stripNewlines(tag: Tag): boolean {
    const end = this.input + tag.length + tag.lines;
    const lastLine = this.line + tag.lines;
    const outputEnd = this.output + tag.length;
    this.bySearch(end);
    if (this.input !== end || this.line !== lastLine || this.output !== outputEnd) return false;
    return this.bytes[end - 1] === LINE_FEED && this.bytes[end - 2] !== LINE_FEED;
  }

  moveLinesDown(tag: Tag): boolean {
    const { scratch, output } = this;
    const width = tag.bytesPerLine - 1;
    scratch.set(this.bytes.subarray(this.input, this.input + tag.length + tag.lines), output);
    for (let line = 0; line < tag.lines; line++) {
      const start = output + line * tag.bytesPerLine;
      const end = start + Math.min(width, tag.length - line * width);
      if (scratch[end] !== LINE_FEED) return false;
      scratch.copyWithin(start - line, start, end);
    }
    this.input += tag.length + tag.lines;
    this.output += tag.length;
    this.line += tag.lines;
    for (let at = output; at < this.output; ) {
      if (at + 4 <= this.output && areLetters(this.scratchWords.getInt32(at, true))) at += 4;
      else if (this.alphabet[scratch[at++]] === 0) return false;
    }
    return true;
  }

  copyLines(tag: Tag): boolean {
    const width = tag.bytesPerLine - 1;
    for (let left = tag.length; left > 0; left -= width) {
      const length = Math.min(width, left);
      if (length >= STEP && !this.validate && this.copyLine(length)) continue;
      const end = this.input + length;
      this.copyRun(end);
      if (this.input++ !== end || this.bytes[end] !== LINE_FEED) return false;
      this.line++;
    }
    return true;
  }

  /** Copies nothing. The last line is looked at, or a length that is a little too great could hide a short record. */
  passLines(tag: Tag): boolean {
    const lastLine = this.input + (tag.lines - 1) * tag.bytesPerLine;
    this.input += tag.length + tag.lines;
    this.output += tag.length;
    this.line += tag.lines;
    return findLineEnd(this.words, lastLine, this.input) === this.input - 1;
  }

  byTag(tag: Tag, strategy: number, end: number): boolean {
    if (!fitsFasta(tag) || tag.length + tag.lines > end - this.input) return false;
    if (tag.length === 0) return true;
    if (strategy === STRATEGY_READ_ONCE) return this.copyLines(tag);
    if (strategy === STRATEGY_SKIP) return this.passLines(tag);
    return strategy === STRATEGY_SWAR ? this.moveLinesDown(tag) : this.stripNewlines(tag);
  }
}
