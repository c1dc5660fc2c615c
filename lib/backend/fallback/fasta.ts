import { sequenceAlphabet } from '../../core/alphabets.js';
import {
  CARRIAGE_RETURN,
  findLineFeed,
  GREATER_THAN,
  isBlank,
  LINE_FEED,
  textEnd,
} from '../../core/bytes.js';
import { fitsFasta, readTag, TAG_LENGTH, type Tag } from '../../core/fastxpp-tag.js';
import {
  ALL_ASCII,
  HEADER,
  ROW_LINE,
  ROW_START,
  RULE_STRATEGY,
  RULE_TAGS,
  RULE_VALIDATE,
  SEQUENCE,
  SEQUENCE_ROW_SIZE,
  STRATEGY_READ_ONCE,
  STRATEGY_SCAN,
  STRATEGY_SWAR,
  TAGS_IGNORED,
  TAGS_REQUIRED,
} from '../sequence-kernels.js';

function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether all four bytes are letters. With bit 5 set, one sum tops each byte from 'a', the other after 'z'. */
function areLetters(word: number): boolean {
  const lower = (word & 0x7f7f7f7f) | 0x20202020;
  return ((word | ~(lower + 0x1f1f1f1f) | (lower + 0x05050505)) & 0x80808080) === 0;
}

/** Copies sequences from `input` on in the chunk to `output` on in the scratch buffer, counting lines. */
class Unwrapper {
  input = 0;
  output = 0;
  line = 0;
  private readonly words: DataView;
  private readonly scratchWords: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly scratch: Uint8Array,
    private readonly alphabet: Uint8Array,
  ) {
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

  /** Unwraps up to the first byte that is neither sequence nor white space, or to `end`. */
  bySearch(end: number): void {
    for (this.copyRun(end); this.input < end; this.copyRun(end)) {
      const byte = this.bytes[this.input];
      if (byte === LINE_FEED) this.line++;
      else if (byte !== CARRIAGE_RETURN && !isBlank(byte)) return;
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
      const end = this.input + Math.min(width, left);
      this.copyRun(end);
      if (this.input++ !== end || this.bytes[end] !== LINE_FEED) return false;
      this.line++;
    }
    return true;
  }

  byTag(tag: Tag, strategy: number, end: number): boolean {
    if (!fitsFasta(tag) || tag.length + tag.lines > end - this.input) return false;
    if (tag.length === 0) return true;
    if (strategy === STRATEGY_READ_ONCE) return this.copyLines(tag);
    return strategy === STRATEGY_SWAR ? this.moveLinesDown(tag) : this.stripNewlines(tag);
  }
}

export function scanFasta(
  bytes: Uint8Array,
  start: number,
  end: number,
  rules: Uint8Array,
  rows: Int32Array,
  scratch: Uint8Array,
  atEnd: boolean,
): number {
  const tags = rules[RULE_TAGS];
  const strategy = rules[RULE_STRATEGY];
  const cursor = new Unwrapper(bytes, scratch, sequenceAlphabet(rules[RULE_VALIDATE] === 1));
  cursor.input = start;
  for (let count = 0, row = 0; ; count++, row += SEQUENCE_ROW_SIZE) {
    const marker = cursor.input;
    rows[row + ROW_START] = marker;
    rows[row + ROW_LINE] = cursor.line;
    rows[row + ALL_ASCII] = 0;
    if (row + 2 * SEQUENCE_ROW_SIZE > rows.length || marker === end || bytes[marker] !== GREATER_THAN)
      return count;

    const lineFeed = findLineFeed(bytes, marker, end);
    const tag = tags === TAGS_IGNORED ? undefined : readTag(bytes, marker + 1, lineFeed);
    if (lineFeed === end || (tag === undefined && tags === TAGS_REQUIRED)) return count;
    rows[row + HEADER] = marker + 1 + (tag === undefined ? 0 : TAG_LENGTH);
    rows[row + HEADER + 1] = textEnd(bytes, marker, lineFeed);
    rows[row + SEQUENCE] = cursor.output;

    cursor.input = lineFeed + 1;
    cursor.line++;
    if (tag === undefined || strategy === STRATEGY_SCAN) cursor.bySearch(end);
    else if (!cursor.byTag(tag, strategy, end)) return count;
    rows[row + SEQUENCE + 1] = cursor.output;

    const next = cursor.input;
    if (next === end ? !atEnd : bytes[next] !== GREATER_THAN || bytes[next - 1] !== LINE_FEED) return count;
  }
}
