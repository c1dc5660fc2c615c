import { RULE_STRATEGY, STRATEGY_STRIP_NEWLINE } from '../backend/sequence-kernels.js';
import { sequenceAlphabet } from '../core/alphabets.js';
import {
  AT_SIGN,
  CARRIAGE_RETURN,
  GREATER_THAN,
  isBlank,
  LINE_FEED,
  NUMBER_SIGN,
  SEMICOLON,
} from '../core/bytes.js';
import { fitsFasta, readTag, type Tag } from '../core/fastxpp-tag.js';
import { host } from '../core/host.js';
import { Lines } from '../reader/line-walker.js';
import { NEEDS_MORE, type Scan } from '../reader/scanning-engine.js';
import { CarefulRecord } from './careful-record.js';
import {
  FASTQ_INSIDE,
  isQualityNumbers,
  leadInLength,
  NUMBERS_INSIDE,
  noBreakSpaceAt,
} from './stray-text.js';
import { kindsIn, Wrapping } from './wrapping.js';

/** How the sequence lines lie, as far as a tag speaks of it. Blank lines and comments after the last don't count. */
interface Layout {
  lines: number;
  bytes: number;
  /** Whether every line but the last has the width that the tag claims, and the last has no more. */
  isEven: boolean;
}

export class CarefulFasta extends CarefulRecord {
  private length = 0;
  /** Where the record ends. */
  private end = 0;
  private wrapping: Wrapping | undefined;

  /** Where the next header's line starts, or the input ends. -1 if neither is in the window. */
  private findEnd(): number {
    const { window } = this.rows.feed;
    const bytes = window.bytes.subarray(0, window.end);
    let marker = host.indexOf(bytes, GREATER_THAN, this.lines.after);
    while (marker >= 0) {
      const start = bytes.lastIndexOf(LINE_FEED, marker) + 1;
      if (start + this.leadIn(start, marker + 1, false) === marker) return start;
      const lineFeed = host.indexOf(bytes, LINE_FEED, marker);
      marker = lineFeed < 0 ? -1 : host.indexOf(bytes, GREATER_THAN, lineFeed);
    }
    return window.hasEnded ? window.end : -1;
  }

  private leadIn(start: number, end: number, isLast: boolean): number {
    return this.validate ? 0 : leadInLength(this.lines.bytes, start, end, isLast);
  }

  /** Looks over all the record's lines, the first time that one of them is in doubt. */
  private survey(): Wrapping {
    if (this.wrapping) return this.wrapping;
    const wrapping = new Wrapping();
    const lines = new Lines(this.rows.feed.window);
    for (lines.next(); lines.after < this.end && lines.next(); ) {
      wrapping.add(lines.first, lines.end - lines.start, kindsIn(lines.bytes, lines.start, lines.end));
    }
    this.wrapping = wrapping;
    return wrapping;
  }

  /** Whether a tag says that the current line is letters, even a tag that this reader has no other use for. */
  private isTaggedLine(): boolean {
    const tag = this.claim ?? readTag(this.lines.bytes, this.start + 1, this.headerEnd);
    if (!tag || this.lines.index > tag.lines) return false;
    return tag === this.claim || this.survey().isEven;
  }

  /** Whether the line, from `start` on, is a comment. Throws if it belongs to another format. */
  private isComment(start: number): boolean {
    const { lines } = this;
    const { bytes, end } = lines;
    if (bytes[start] === SEMICOLON) return true;
    if (isQualityNumbers(bytes, start, end))
      throw lines.fault('INVALID_SEQUENCE', `${this.name} ${NUMBERS_INSIDE}`);
    if (bytes[start] === AT_SIGN && this.survey().holdsFastq) {
      throw lines.fault('UNEXPECTED_LINE', `${this.name} ${FASTQ_INSIDE}`);
    }
    let first = start;
    while (first < end && isBlank(bytes[first])) first++;
    if (bytes[first] !== NUMBER_SIGN || this.validate || this.isTaggedLine()) return false;
    const isComment = this.claim !== undefined || !this.survey().areMarksLetters;
    this.warn(isComment ? 'comment' : 'letters');
    return isComment;
  }

  private copyLine(start: number): void {
    const { scratch, lines } = this;
    const { bytes, end } = lines;
    const alphabet = sequenceAlphabet(this.validate);
    let { length } = this;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      // Only at the start of a line does ';' begin a comment.
      if (alphabet[byte] === 1 || (byte === SEMICOLON && !this.validate)) scratch[length++] = byte;
      else if (!isBlank(byte) && byte !== CARRIAGE_RETURN) at += this.passSpace(at) - 1;
    }
    this.length = length;
  }

  /** The length of the no-break space at `at`. Anything else is a fault. */
  private passSpace(at: number): number {
    const size = this.validate ? 0 : noBreakSpaceAt(this.lines.bytes, at, this.lines.end);
    if (size === 0) throw this.letterFault(at);
    this.warn('space');
    return size;
  }

  read(): Scan {
    const { lines, claim } = this;
    const end = this.findEnd();
    if (end < 0) return NEEDS_MORE;
    this.end = end;
    const width = (claim?.bytesPerLine ?? 0) - 1;
    const layout: Layout = { lines: 0, bytes: 0, isEven: true };
    while (lines.after < end && lines.next()) {
      const leadIn = this.leadIn(lines.start, lines.end, lines.after === end);
      if (leadIn > 0) this.warn(leadIn === 1 ? 'nul' : 'mark');
      const start = lines.start + leadIn;
      if (start === lines.end || this.isComment(start)) continue;
      const before = this.length;
      this.copyLine(start);
      if (this.length === before) continue;
      layout.isEven &&= layout.bytes === (lines.index - 1) * width && lines.end - lines.start <= width;
      layout.lines = lines.index;
      layout.bytes += lines.end - lines.start;
    }
    if (claim) this.checkClaim(claim, layout, end === this.rows.feed.window.end);
    return this.deliver(this.length);
  }

  private checkClaim(claim: Tag, layout: Layout, isLast: boolean): void {
    if (!fitsFasta(claim)) throw this.tagFault(claim, 'those three do not agree');
    const actual = `${this.length} letters in ${layout.lines} lines`;
    if (isLast && this.length < claim.length) {
      throw this.tagFault(claim, `the file ends after ${actual}, so it may be truncated`, 'TRUNCATED');
    }
    if (this.length !== claim.length || layout.lines !== claim.lines)
      throw this.tagFault(claim, `it has ${actual}`);
    const usesWidth = this.rules[RULE_STRATEGY] !== STRATEGY_STRIP_NEWLINE;
    if (layout.bytes !== claim.length || (usesWidth && !layout.isEven)) {
      throw this.tagFault(claim, 'its lines have other widths');
    }
  }
}
