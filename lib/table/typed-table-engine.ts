import { ROW_START } from '../backend/sequence-kernels.js';
import { isBlank, NUMBER_SIGN, SPACE } from '../core/bytes.js';
import type { ParseError } from '../core/errors.js';
import { asciiText } from '../core/text.js';
import type { LineWalker } from '../reader/line-walker.js';
import type { RecordView } from '../reader/record-engine.js';
import { NO_ROW } from '../reader/scanned-rows.js';
import { type LineAction, TableEngine } from './table-engine.js';

const LETTER_B = 0x62;
const LETTER_R = 0x72;
const LETTER_T = 0x74;
/** A sequence may be called `track`, and then a coordinate follows. */
const BROWSER_LINE = /^(?:track|browser)(?:$|[ \t](?![ \t]*\d))/;

/** Whether the line that starts at `start` is surely a row, whose first field is not empty. */
export function startsPlainly(bytes: Uint8Array, start: number): boolean {
  return bytes[start] > NUMBER_SIGN && bytes[start + 1] !== LETTER_R;
}

/** Comments, and a genome browser's `track` and `browser` lines, are metadata. Blank lines are skipped. */
export function classifyAnnotation(bytes: Uint8Array, start: number, end: number): LineAction {
  let at = start;
  while (at < end && isBlank(bytes[at])) at++;
  if (at === end) return 'skip';
  const first = bytes[at];
  if (first === NUMBER_SIGN) return 'metadata';
  if ((first !== LETTER_T && first !== LETTER_B) || bytes[at + 1] !== LETTER_R) return 'yield';
  return BROWSER_LINE.test(asciiText(bytes, at, Math.min(end, at + 32))) ? 'metadata' : 'yield';
}

/** A table whose columns have fixed meanings. Each row is checked before it is delivered. */
export abstract class TypedTableEngine<View extends RecordView<Owned>, Owned> extends TableEngine<
  View,
  Owned
> {
  /** The format's name, for messages. */
  protected abstract readonly format: string;

  /** What becomes of the line `bytes[start, end)`. */
  protected abstract classify(bytes: Uint8Array, start: number, end: number): LineAction;
  /** Throws unless the row may have these fields. The first row sets the cursor's `fields`. */
  protected abstract checkWidth(line: LineWalker, bounds: number[]): void;
  /** Completes the row's numbers, and says what is wrong with it, if anything is. */
  protected abstract check(row: number): string | undefined;

  protected vouch(first: number): number {
    const { cursor } = this;
    const { bytes, table, stride, scanned } = cursor;
    let row = this.skipPlain(first);
    for (; row < scanned; row = this.skipPlain(row + stride)) {
      const end = table[row + stride - 1];
      if (this.classify(bytes, table[row + ROW_START], end) !== 'yield') break;
      if (bytes[end - 1] === SPACE) this.trim(row);
      if (this.check(row) !== undefined) break;
    }
    return row;
  }

  /** Passes rows that `classify` and `check` would surely accept as they are, in one tight loop. */
  protected skipPlain(row: number): number {
    return row;
  }

  /** Spaces at the end of a line are not data. */
  private trim(row: number): void {
    const { bytes, table, stride } = this.cursor;
    const last = row + stride - 1;
    while (table[last] > table[last - 1] && bytes[table[last] - 1] === SPACE) table[last]--;
  }

  protected judge({ bytes, start, end }: LineWalker): LineAction {
    return this.classify(bytes, start, end);
  }

  protected readLine(line: LineWalker, scanned: number): number {
    let row = scanned;
    if (row === NO_ROW) {
      const bounds = this.split(line);
      this.checkWidth(line, bounds);
      row = this.cursor.put(line, bounds, this.integers);
    }
    this.trim(row);
    const reason = this.check(row);
    if (reason === undefined) return row;
    throw this.wrongFormat(line) ?? line.fault('INVALID_FIELD', reason);
  }

  /** A bad first row is better explained by what the file is, where that is known. */
  protected wrongFormat(line: LineWalker): ParseError | undefined {
    if (this.hasRows || !this.content) return undefined;
    return line.fault('WRONG_FORMAT', `expected ${this.format}, but this looks like ${this.content}`);
  }

  protected override widthFault(
    line: LineWalker,
    found: number,
    expected: string,
    isShort: boolean,
  ): ParseError {
    return this.wrongFormat(line) ?? super.widthFault(line, found, expected, isShort);
  }

  /** Throws unless the row is as wide as the first, which has from `least` to `most` fields. */
  protected checkSameWidth(
    line: LineWalker,
    found: number,
    least: number,
    most: number,
    expected: string,
  ): void {
    const { cursor, hasRows } = this;
    if (!hasRows && (found < least || found > most))
      throw this.widthFault(line, found, expected, found < least);
    if (!hasRows) cursor.setFields(found);
    if (found === cursor.fields) return;
    throw this.widthFault(line, found, `${cursor.fields} fields, as in the first row`, found < cursor.fields);
  }
}
