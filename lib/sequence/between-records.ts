import type { Feed } from '../buffer/feed.js';
import { AT_SIGN, GREATER_THAN, NUMBER_SIGN, SEMICOLON } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import { ENOUGH_TO_RECOGNISE, isLookalike, recogniseContent } from '../reader/content.js';
import { END } from '../reader/iteration.js';
import type { LineWalker } from '../reader/line-walker.js';
import { READY } from '../reader/record-engine.js';
import { NEEDS_MORE, type Scan } from '../reader/scanning-engine.js';
import { warnOfLine } from './careful-record.js';
import { endWithoutSpaces, leadInLength, NUL } from './stray-text.js';

const EXPECTED = new Map([
  [AT_SIGN, "a FASTQ header ('@')"],
  [GREATER_THAN, "a FASTA header ('>')"],
]);

/** Passes what may stand before a header, and learns the file's marker from the first. */
export class HeaderFinder {
  /** Whether this file has had a header. */
  hasBegun = false;
  /** Whether it or a lane before it has. */
  private hasRecords = false;

  constructor(
    private readonly feed: Feed,
    /** The byte that starts a record, once it is known. */
    public marker: number | undefined,
    private readonly validate: boolean,
  ) {}

  /** Consumes what comes before the next header, and leaves the walker at the header's start. */
  find(lines: LineWalker): Scan {
    while (lines.glimpse()) {
      if (this.dropLeadIn(lines)) continue;
      if (!this.isSkipped(lines)) return this.expectHeader(lines);
      if (!lines.isTerminated && !lines.hasEnded) return NEEDS_MORE;
      if (lines.first === NUMBER_SIGN) warnOfLine(this.feed, lines, 'comment');
      lines.consume();
    }
    return lines.hasEnded ? END : NEEDS_MORE;
  }

  private dropLeadIn(lines: LineWalker): boolean {
    if (this.validate || (lines.first === NUL && !(this.hasBegun && this.marker === GREATER_THAN)))
      return false;
    const length = leadInLength(lines.bytes, lines.start, lines.end, true);
    if (length === 0) return false;
    warnOfLine(this.feed, lines, lines.first === NUL ? 'nul' : 'mark');
    lines.back();
    lines.after += length;
    lines.consume();
    return true;
  }

  private isSkipped(lines: LineWalker): boolean {
    const { bytes, start, end, first } = lines;
    if (first === SEMICOLON) this.marker ??= GREATER_THAN;
    if (first === SEMICOLON) return this.marker === GREATER_THAN;
    if (this.validate) return lines.trimmedEnd === start;
    if (first !== NUMBER_SIGN) return first !== this.marker && endWithoutSpaces(bytes, start, end) === start;
    return this.hasBegun ? this.marker === GREATER_THAN : !isLookalike(bytes, start, end);
  }

  private expectHeader(lines: LineWalker): Scan {
    const { bytes, start, end, first } = lines;
    const enough = Math.min(ENOUGH_TO_RECOGNISE, this.feed.maxCapacity);
    if (!this.hasBegun && !lines.isTerminated && !lines.hasEnded && end - start < enough) return NEEDS_MORE;
    if (EXPECTED.has(first)) this.marker ??= first;
    if (first === this.marker && (this.hasBegun || !isLookalike(bytes, start, end))) {
      this.hasBegun = this.hasRecords = true;
      return READY;
    }
    throw this.fault(lines);
  }

  private fault(lines: LineWalker): ParseError {
    const expected = EXPECTED.get(this.marker ?? 0) ?? "a FASTA or FASTQ header ('>' or '@')";
    if (lines.record > 1) {
      const reason = `expected record ${lines.record} to start with ${expected}, found ${lines.quoted()}`;
      return lines.fault('UNEXPECTED_LINE', reason);
    }
    if (this.hasRecords && EXPECTED.has(lines.first) && lines.first !== this.marker) {
      const format = lines.first === AT_SIGN ? 'FASTQ' : 'FASTA';
      return lines.fault('WRONG_FORMAT', `this lane is ${format}, but the lanes before it are not`);
    }
    const content = recogniseContent(lines.bytes, lines.start, lines.end);
    const found = content ? `but this looks like ${content}` : `found ${lines.quoted()}`;
    return lines.fault('WRONG_FORMAT', `expected ${expected}, ${found}`);
  }
}
