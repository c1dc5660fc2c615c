import { ANY_TITLE, RULE_VALIDATE } from '../backend/sequence-kernels.js';
import { cannotShard } from '../buffer/sharding.js';
import { findBadQuality, findOutside, sequenceAlphabet } from '../core/alphabets.js';
import { AT_SIGN, copyBytes, PLUS, sameBytes } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import { fitsFastq } from '../core/fastxpp-tag.js';
import { excerpt } from '../core/text.js';
import { Lines } from '../reader/line-walker.js';
import { NEEDS_MORE, type Scan } from '../reader/scanning-engine.js';
import { CarefulRecord } from './careful-record.js';
import { describeBadQuality } from './quality.js';
import { describeCharacter, endWithoutSpaces, leadInLength } from './stray-text.js';

/** Whether the four lines from the walker's next on are a whole record. Undefined if they are not all there yet. */
export function isFourLineRecord(lines: Lines): boolean | undefined {
  let length = 0;
  for (let index = 0; index < 4; index++) {
    if (!lines.next()) return lines.hasEnded ? false : undefined;
    const { first } = lines;
    if (index === 0 && first !== AT_SIGN) return false;
    if (index === 1 && (first === AT_SIGN || first === PLUS)) return false;
    if (index === 1) length = lines.trimmedEnd - lines.start;
    if (index === 2 && first !== PLUS) return false;
  }
  return lines.trimmedEnd - lines.start === length;
}

function startsRecord({ bytes, start, end }: Lines): boolean {
  return bytes[start + leadInLength(bytes, start, end, false)] === AT_SIGN;
}

/** A note for a message, if a character that is not ASCII may be why two lengths differ. */
function wideCharacterIn(bytes: Uint8Array, start: number, end: number): string {
  const at = bytes.subarray(start, end).findIndex((byte) => byte >= 0x80);
  return at < 0 ? '' : `, counted in bytes; it holds ${describeCharacter(bytes, start + at, end)}`;
}

export class CarefulFastq extends CarefulRecord {
  private length = 0;
  private sequenceLines = 0;

  /** Where the current line ends without the white space after it. */
  private get textEnd(): number {
    const { lines } = this;
    return this.validate ? lines.trimmedEnd : endWithoutSpaces(lines.bytes, lines.start, lines.end);
  }

  read(): Scan {
    const { lines } = this;
    if (!this.readSequence()) return NEEDS_MORE;
    const hasOtherTitle = !this.isTitleRight();
    if (hasOtherTitle && (this.validate || !lines.isTerminated)) throw this.titleFault();
    const separator = { start: lines.start, end: lines.end, after: lines.after, index: lines.index };
    const fits = this.readQuality();
    if (fits === undefined) return NEEDS_MORE;
    const last = { after: lines.after, index: lines.index };

    Object.assign(lines, separator);
    if (!fits) return this.blameQuality();
    if (hasOtherTitle) {
      this.warn('title');
      // The rest are likely the same, and the scanners need not stop for what has been said.
      this.rules[RULE_VALIDATE] = ANY_TITLE;
    }
    if (this.validate) while (lines.after < last.after && lines.next()) this.validateQuality();
    Object.assign(lines, last);

    const { feed } = this.rows;
    if (feed.options.shard && lines.index > 3) {
      throw cannotShard(
        feed,
        `${this.name} is wrapped, and in wrapped FASTQ a header can't be told from qualities`,
      );
    }
    if (this.claim && !fitsFastq(this.claim, this.length))
      throw this.tagFault(this.claim, `it has ${this.length} bases`);
    return this.deliver(this.length);
  }

  private truncated(where: string): ParseError {
    return this.faultAtHeader('TRUNCATED', `${this.name} is truncated: the file ends ${where}`);
  }

  /** Reads up to the '+' line. False if that is not in the window. */
  private readSequence(): boolean {
    const { lines } = this;
    let invalid: ParseError | undefined;
    while (lines.next()) {
      if (lines.first === PLUS) {
        if (invalid) throw invalid;
        return true;
      }
      if (lines.first === AT_SIGN) {
        const missing = this.sequenceLines === 0 ? 'sequence' : "'+' line";
        throw lines.fault(
          'UNEXPECTED_LINE',
          `${this.name} has no ${missing}: found ${lines.quoted()} in its place`,
        );
      }
      const end = this.textEnd;
      const bad = this.validate ? findOutside(lines.bytes, lines.start, end, sequenceAlphabet(true)) : end;
      if (bad < end) invalid ??= this.letterFault(bad);
      if (end < lines.trimmedEnd) this.warn('space');
      this.length += copyBytes(lines.bytes, lines.start, end, this.scratch, this.length);
      this.sequenceLines++;
    }
    if (!lines.hasEnded) return false;
    throw this.truncated(`before the ${this.sequenceLines === 0 ? 'sequence, ' : ''}'+' and quality lines`);
  }

  private isTitleRight(): boolean {
    const { lines } = this;
    const { bytes, start } = lines;
    const length = this.textEnd - start - 1;
    let end = this.headerEnd;
    while (end > this.start + 1 && bytes[end - 1] <= 0x20) end--;
    // The title may repeat a fastxpp header with its tag or without.
    const repeats = (from: number) =>
      length === end - from && sameBytes(bytes, from, bytes, start + 1, length);
    if (length === 0 || repeats(this.start + 1) || repeats(this.headerStart)) return true;
    const size = lines.end - start - 1;
    return (
      size === this.headerEnd - this.start - 1 && sameBytes(bytes, this.start + 1, bytes, start + 1, size)
    );
  }

  private titleFault(): ParseError {
    const { lines } = this;
    if (!lines.isTerminated) return this.truncated("inside the '+' line");
    const title = excerpt(lines.bytes, lines.start + 1, lines.end);
    const reason = `the '+' line of ${this.name} should be bare or repeat the header, but has ${title}`;
    return lines.fault('TITLE_MISMATCH', reason);
  }

  /** Whether the quality lines come to the sequence's length and end the record. Undefined if it can't tell yet. */
  private readQuality(): boolean | undefined {
    const { lines, length } = this;
    let count = 0;
    let qualityLines = 0;
    do {
      // After a sequence on one line, what looks like a whole record is the next one, not more qualities.
      const isNextRecord = qualityLines > 0 && this.sequenceLines === 1 && this.peek(isFourLineRecord);
      if (isNextRecord === undefined) return undefined;
      if (isNextRecord) return false;
      if (!lines.next()) return lines.hasEnded ? length === 0 : undefined;
      if (length === 0 && startsRecord(lines)) {
        lines.back();
        return true;
      }
      if (count + this.textEnd - lines.start > length) return false;
      count += copyBytes(lines.bytes, lines.start, this.textEnd, this.scratch, length + count);
      qualityLines++;
    } while (count < length);
    if (qualityLines === 1 && this.sequenceLines <= 1) return true;
    return this.peek((rest) => {
      while (rest.glimpse()) if (rest.trimmedEnd > rest.start) return startsRecord(rest);
      return rest.hasEnded || undefined;
    });
  }

  /** Runs `look` on the lines that follow, without moving on. */
  private peek(look: (rest: Lines) => boolean | undefined): boolean | undefined {
    const rest = new Lines(this.rows.feed.window);
    rest.after = this.lines.after;
    return look(rest);
  }

  /** Blames the last quality line before the next line that starts with '@'. */
  private blameQuality(): Scan {
    const { lines } = this;
    if (!lines.next()) throw this.truncated('before the quality line');
    let wide = wideCharacterIn(this.scratch, 0, this.length);
    let count = 0;
    let blamed = { start: lines.start, index: lines.index };
    for (;;) {
      if (this.textEnd > lines.start) blamed = { start: lines.start, index: lines.index };
      count += this.textEnd - lines.start;
      wide ||= wideCharacterIn(lines.bytes, lines.start, this.textEnd);
      if (!lines.isTerminated && count < this.length) {
        throw this.truncated(`after ${count} of its ${this.length} quality values`);
      }
      const hasNext = lines.next();
      if (!hasNext && !lines.hasEnded && lines.bytes[lines.after] !== AT_SIGN) return NEEDS_MORE;
      if (!hasNext || lines.first === AT_SIGN) break;
    }
    const reason = `${this.name} has ${this.length} bases but ${count} quality values${wide}`;
    throw lines.fault('LENGTH_MISMATCH', reason, blamed.start, blamed.index);
  }

  private validateQuality(): void {
    const { lines } = this;
    const { scheme } = this.rows;
    const bad = findBadQuality(lines.bytes, lines.start, this.textEnd, scheme.lowest);
    if (bad === this.textEnd) return;
    const found = describeBadQuality(lines.bytes[bad], scheme);
    throw lines.fault('INVALID_QUALITY', `${this.name} has ${found}, in column ${bad - lines.start + 1}`);
  }
}
