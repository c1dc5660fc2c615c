import { RULE_STRATEGY, STRATEGY_STRIP_NEWLINE } from '../backend/sequence-kernels.js';
import { sequenceAlphabet } from '../core/alphabets.js';
import { CARRIAGE_RETURN, GREATER_THAN, isBlank, LINE_FEED, SEMICOLON } from '../core/bytes.js';
import { fitsFasta, type Tag } from '../core/fastxpp-tag.js';
import { host } from '../core/host.js';
import { NEEDS_MORE, type Scan } from '../reader/scanning-engine.js';
import { CarefulRecord } from './careful-record.js';

/** How the sequence lines lie, as far as a tag speaks of it. Blank lines after the last one don't count. */
interface Layout {
  lines: number;
  bytes: number;
  /** Whether every line but the last has the width that the tag claims, and the last has no more. */
  isEven: boolean;
}

export class CarefulFasta extends CarefulRecord {
  private length = 0;

  /** Where the next header starts, or the input ends. -1 if neither is in the window. */
  private findEnd(): number {
    const { window } = this.rows.feed;
    const bytes = window.bytes.subarray(0, window.end);
    let marker = host.indexOf(bytes, GREATER_THAN, this.lines.after);
    while (marker >= 0) {
      if (bytes[marker - 1] === LINE_FEED) return marker;
      const lineFeed = host.indexOf(bytes, LINE_FEED, marker);
      marker = lineFeed < 0 ? -1 : host.indexOf(bytes, GREATER_THAN, lineFeed);
    }
    return window.hasEnded ? window.end : -1;
  }

  private copyLine(): void {
    const { scratch, lines } = this;
    const { bytes, end } = lines;
    const alphabet = sequenceAlphabet(this.validate);
    let { length } = this;
    for (let at = lines.start; at < end; at++) {
      const byte = bytes[at];
      // Only at the start of a line does ';' begin a comment.
      if (alphabet[byte] === 1 || (byte === SEMICOLON && !this.validate)) scratch[length++] = byte;
      else if (!isBlank(byte) && byte !== CARRIAGE_RETURN) throw this.letterFault(at);
    }
    this.length = length;
  }

  read(): Scan {
    const { lines, claim } = this;
    const end = this.findEnd();
    if (end < 0) return NEEDS_MORE;
    const width = (claim?.bytesPerLine ?? 0) - 1;
    const layout: Layout = { lines: 0, bytes: 0, isEven: true };
    while (lines.after < end && lines.next()) {
      if (lines.first !== SEMICOLON) this.copyLine();
      if (lines.end === lines.start) continue;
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
