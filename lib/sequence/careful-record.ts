import {
  ALL_ASCII,
  HEADER,
  QUALITY,
  ROW_LINE,
  ROW_START,
  RULE_STRATEGY,
  RULE_TAGS,
  RULE_VALIDATE,
  SEQUENCE,
  SEQUENCE_ROW_SIZE,
  STRATEGY_SCAN,
  TAGS_IGNORED,
  TAGS_REQUIRED,
} from '../backend/sequence-kernels.js';
import type { Feed } from '../buffer/feed.js';
import { GREATER_THAN } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import { readTag, TAG_LENGTH, type Tag } from '../core/fastxpp-tag.js';
import type { LineWalker } from '../reader/line-walker.js';
import { READY } from '../reader/record-engine.js';
import type { Scan } from '../reader/scanning-engine.js';
import { describeMissingTag, describeWrongTag, nameRecord } from './messages.js';
import type { SequenceRows } from './sequence-rows.js';
import { describeCharacter, type Oddity, warnOf } from './stray-text.js';

export function missingTagFault(lines: LineWalker): ParseError {
  return lines.fault('INVALID_TAG', describeMissingTag(lines.record, lines.quoted()));
}

/** Warns of the walker's line, which a shard knows only by its offset. */
export function warnOfLine(feed: Feed, lines: LineWalker, oddity: Oddity): void {
  const { places } = feed;
  if (!feed.shard) warnOf(places, oddity, () => `line ${feed.line + lines.index + 1}`);
  else warnOf(places, oddity, () => `byte ${places.offsetOf(feed.window.origin + lines.start)}`);
}

/**
 * One record that the scanners would not vouch for. It is read line by line into the scratch buffer, or its fault
 * is raised. What a scanner accepts, this reads the same, so results depend on neither back end nor capacity.
 */
export abstract class CarefulRecord {
  protected readonly validate: boolean;
  protected readonly scratch: Uint8Array;
  /** The tag, where there is one and the strategy uses it. */
  protected readonly claim: Tag | undefined;
  protected readonly start: number;
  protected readonly headerStart: number;
  protected readonly headerEnd: number;

  /** `lines` stands at the header, which is whole, and which is the window's first line. */
  constructor(
    protected readonly lines: LineWalker,
    protected readonly rows: SequenceRows,
    protected readonly rules: Uint8Array,
  ) {
    this.validate = rules[RULE_VALIDATE] === 1;
    this.scratch = rows.scratchFor(rows.feed.window.available);
    this.start = lines.start;
    this.headerEnd = lines.end;
    const tag =
      rules[RULE_TAGS] === TAGS_IGNORED ? undefined : readTag(lines.bytes, lines.start + 1, lines.end);
    this.headerStart = lines.start + 1 + (tag ? TAG_LENGTH : 0);
    this.claim = rules[RULE_STRATEGY] === STRATEGY_SCAN ? undefined : tag;
    if (!tag && rules[RULE_TAGS] === TAGS_REQUIRED) throw missingTagFault(lines);
  }

  abstract read(): Scan;

  protected get name(): string {
    return nameRecord(this.lines.record, this.lines.bytes, this.headerStart, this.headerEnd);
  }

  protected faultAtHeader(code: string, reason: string): ParseError {
    return this.lines.fault(code, reason, this.start, 0);
  }

  protected tagFault(tag: Tag, actual: string, code = 'INVALID_TAG'): ParseError {
    return this.faultAtHeader(code, describeWrongTag(this.name, tag, actual));
  }

  protected warn(oddity: Oddity): void {
    warnOfLine(this.rows.feed, this.lines, oddity);
  }

  /** The error for the byte at `at` of the current line, which is a sequence line. */
  protected letterFault(at: number): ParseError {
    const { lines } = this;
    const byte = lines.bytes[at];
    const found = `${this.name} has ${describeCharacter(lines.bytes, at, lines.end)} inside a sequence line, in column ${at - lines.start + 1}`;
    if (byte === GREATER_THAN) {
      return lines.fault('INVALID_SEQUENCE', `${found}; were files joined without a newline between them?`);
    }
    return lines.fault(
      'INVALID_SEQUENCE',
      `${found}; expected ${this.validate ? 'letters or *-.' : 'printable ASCII'}`,
    );
  }

  /** Makes the record the only row, and consumes up to the walker's next line. Qualities follow the sequence. */
  protected deliver(length: number): Scan {
    const { lines, rows } = this;
    const table = rows.emptyTable();
    table[ROW_START] = this.start;
    table[ROW_LINE] = 0;
    table[HEADER] = this.headerStart;
    table[HEADER + 1] = this.headerEnd;
    table[SEQUENCE] = 0;
    table[SEQUENCE + 1] = table[QUALITY] = length;
    table[QUALITY + 1] = rows.hasQuality ? 2 * length : length;
    table[SEQUENCE_ROW_SIZE + ROW_START] = lines.after;
    table[SEQUENCE_ROW_SIZE + ROW_LINE] = lines.index + 1;
    table[SEQUENCE_ROW_SIZE + ALL_ASCII] = 0;
    rows.loadWith(1, this.scratch);
    return READY;
  }
}
