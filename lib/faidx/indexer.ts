import type { Feed } from '../buffer/feed.js';
import type { Window } from '../buffer/window.js';
import { AT_SIGN, findLineFeed, GREATER_THAN, LINE_FEED, PLUS, SEMICOLON, textEnd } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import { asciiText, describeByte, excerpt, latin1Bytes } from '../core/text.js';
import { recogniseContent } from '../reader/content.js';
import { BASES, isWhiteSpace, nameIn, QUALITIES } from './index-alphabets.js';
import { NameSet } from './name-set.js';
import { cannotIndex } from './stored-text.js';

const NO_BYTE = -1;
const REWRAP = 'an index needs even lines, so rewrap the file with `seqlane convert`';

/** Where a line starts: its offset, and how many lines lie before it. */
type Spot = [offset: number, linesBefore: number];

/** Works out the lines of a .fai as samtools does. It never holds a sequence, however long its lines are. */
export class Indexer {
  private readonly window: Window;
  private readonly seen = new NameSet();
  private marker = NO_BYTE;
  private record = 0;
  /** The current record's name, one character a byte. */
  private name = '';
  /** The line that was measured last. A last line without an ending counts as having an LF. */
  private bases = 0;
  private width = 0;

  constructor(private readonly feed: Feed) {
    this.window = feed.window;
  }

  /** Gives `emit` each line of the index, one character a byte. */
  run(emit: (line: string) => void): void {
    while (this.findHeader()) {
      const header = this.spot;
      const isNew = this.readHeader();
      const offset = this.position;
      const [length, lineBases, lineWidth] = this.readSequence();
      const rest =
        this.marker === AT_SIGN ? `\t${this.readQualities(header, length, lineBases, lineWidth)}` : '';
      if (lineWidth === 0)
        this.warn('EMPTY_SEQUENCE', header, 'has no sequence, and is left out of the index');
      else if (isNew) emit(`${this.name}\t${length}\t${offset}\t${lineBases}\t${lineWidth}${rest}\n`);
      else this.warn('REPEATED_NAME', header, 'has the name of an earlier one, and is left out of the index');
    }
  }

  private get position(): number {
    return this.window.origin + this.window.start;
  }

  private get spot(): Spot {
    return [this.position, this.feed.line];
  }

  private get described(): string {
    return `record ${this.record} (${excerpt(latin1Bytes(this.name), 0, this.name.length)})`;
  }

  private warn(code: string, [, linesBefore]: Spot, reason: string): void {
    this.feed.places.warn(code, `line ${linesBefore + 1}: ${this.described} ${reason}`);
  }

  private fault(code: string, spot: Spot, reason: string): ParseError {
    return this.feed.places.fault(code, `${this.described} ${reason}`, ...spot, this.record);
  }

  /** The next byte, or `NO_BYTE` at the end. */
  private peek(): number {
    const { window } = this;
    return window.available > 0 || this.feed.refill(false) > 0 ? window.bytes[window.start] : NO_BYTE;
  }

  /** Brings the next line into the window, or `enough` bytes of it, and returns where that ends. */
  private bufferLine(enough = Number.POSITIVE_INFINITY): number {
    const { window, feed } = this;
    for (let searched = 0; ; ) {
      const lineFeed = findLineFeed(window.bytes, window.start + searched, window.end);
      searched = window.available;
      if (lineFeed < window.end || window.hasEnded || searched >= enough) return lineFeed;
      if (feed.refill(false) === 0 && !window.hasEnded) {
        const reason = `the line does not end within ${feed.maxCapacity} bytes; if it really is that long, raise maxCapacity`;
        throw feed.places.fault('LIMIT_EXCEEDED', reason, ...this.spot);
      }
    }
  }

  private passLine(lineFeed: number): void {
    this.window.start = Math.min(lineFeed + 1, this.window.end);
    this.feed.line++;
  }

  /** Passes blank lines. Returns whether a header follows, and throws if anything else does. */
  private findHeader(): boolean {
    const { window, feed } = this;
    for (let first = this.peek(); first !== NO_BYTE; first = this.peek()) {
      if (first === this.marker) return true;
      const lineFeed = this.bufferLine(isWhiteSpace(first) ? undefined : 64);
      const { bytes, start } = window;
      const end = textEnd(bytes, start, lineFeed);
      if (bytes.subarray(start, end).every(isWhiteSpace)) {
        this.passLine(lineFeed);
        continue;
      }
      const found = excerpt(bytes, start, end);
      if (this.record > 0)
        throw this.fault('UNEXPECTED_LINE', this.spot, `is followed by ${found}, not by a header`);
      const content = recogniseContent(bytes, start, end);
      if (content?.startsWith('FAST')) this.marker = first;
      else {
        const reason = content ? `but this looks like ${content}` : `found ${found}`;
        throw feed.places.fault(
          'WRONG_FORMAT',
          `expected a FASTA or FASTQ header ('>' or '@'), ${reason}`,
          ...this.spot,
        );
      }
    }
    return false;
  }

  /** Returns whether the name is new. A record without a sequence does not take its name. */
  private readHeader(): boolean {
    const { window } = this;
    const lineFeed = this.bufferLine();
    checkIndexable(this.feed);
    const name = nameIn(window.bytes, window.start, lineFeed);
    this.name = asciiText(name, 0, name.length);
    this.record++;
    this.passLine(lineFeed);
    return (
      this.endsSequence(this.peek()) || this.peek() === LINE_FEED || this.seen.add(latin1Bytes(this.name))
    );
  }

  /** Consumes a line of `letters`, which may end in white space, and sets `bases` and `width`. */
  private measure(letters: Uint8Array): void {
    const { window } = this;
    const lineStart = this.position;
    let bases = 0;
    let next: number;
    do {
      // The LF that follows the window's contents ends this loop.
      const { bytes, start } = window;
      let at = start;
      while (letters[bytes[at]] === 1) at++;
      bases += at - start;
      window.start = at;
      next = this.peek();
    } while (next !== NO_BYTE && letters[next] === 1);
    const stray = next;
    for (; next !== LINE_FEED && isWhiteSpace(next); next = this.peek()) window.start++;
    if (next !== LINE_FEED && next !== NO_BYTE) {
      const reason = `has ${describeByte(stray)} inside a line, in column ${bases + 1}, which an index can't skip`;
      throw this.fault(
        letters === BASES ? 'INVALID_SEQUENCE' : 'INVALID_QUALITY',
        [lineStart, this.feed.line],
        reason,
      );
    }
    this.bases = bases;
    this.width = this.position + 1 - lineStart;
    this.passLine(window.start);
  }

  private endsSequence(first: number): boolean {
    return first === NO_BYTE || first === (this.marker === AT_SIGN ? PLUS : GREATER_THAN);
  }

  private readSequence(): [length: number, lineBases: number, lineWidth: number] {
    let length = 0;
    let lineBases = 0;
    let lineWidth = 0;
    /** A line unlike the first, which only the last may be. */
    let odd: { spot: Spot; reason: string } | undefined;
    for (let first = this.peek(); !this.endsSequence(first); first = this.peek()) {
      const offset = this.position;
      if (first === SEMICOLON)
        throw this.fault('UNEXPECTED_LINE', this.spot, "has a ';' comment, which an index can't skip");
      this.measure(BASES);
      const { bases, width } = this;
      if (lineWidth === 0 && !odd && first !== LINE_FEED) [lineBases, lineWidth] = [bases, width];
      length += bases;
      if (odd && bases > 0) throw this.fault('RAGGED_LINES', odd.spot, odd.reason);
      if (odd || (bases === lineBases && width === lineWidth && bases > 0)) continue;
      odd = { spot: [offset, this.feed.line - 1], reason: this.describeLine(lineBases) };
      if (bases > lineBases) throw this.fault('RAGGED_LINES', odd.spot, odd.reason);
    }
    return [length, lineBases, lineWidth];
  }

  private describeLine(expected: number): string {
    if (this.bases === 0) return `has a blank line inside it; ${REWRAP}`;
    if (this.bases === expected) return `has a line whose ending differs from its first line's; ${REWRAP}`;
    return `has a line of ${this.bases} letters where ${expected} were expected; ${REWRAP}`;
  }

  /** Returns where the qualities start. They must be wrapped as the bases are. */
  private readQualities(header: Spot, length: number, lineBases: number, lineWidth: number): number {
    const cutOff = () =>
      this.fault('TRUNCATED', header, 'is truncated: the file ends before its qualities do');
    if (this.peek() === NO_BYTE) throw cutOff();
    this.passLine(this.bufferLine());
    const offset = this.position;
    for (let left = length; left > 0; left -= this.bases) {
      if (this.peek() === NO_BYTE) throw cutOff();
      const { spot } = this;
      const expected = Math.min(left, lineBases);
      this.measure(QUALITIES);
      if (this.bases === expected && (left === expected || this.width === lineWidth)) continue;
      if (this.bases < expected && this.peek() === NO_BYTE) throw cutOff();
      throw this.fault(
        'RAGGED_LINES',
        spot,
        `has qualities that are not laid out as its bases: ${this.bases} on a line for ${expected}`,
      );
    }
    return offset;
  }
}

/** Throws unless offsets in the text lead to the same bytes in the file, as far as it has been read. */
function checkIndexable(feed: Feed): void {
  const reason = feed.decoding.whyNotSeekable;
  if (reason) throw cannotIndex(feed.path, reason);
}
