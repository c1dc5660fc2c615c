import { COMMA, isBlank, SEMICOLON, TAB, ZERO } from '../core/bytes.js';
import { checkFlag } from '../core/checks.js';
import type { ParseError } from '../core/errors.js';
import { asciiText } from '../core/text.js';
import type { LineWalker } from '../reader/line-walker.js';
import type { RecordView } from '../reader/record-engine.js';
import type { Input } from '../source/input.js';
import { classifyAnnotation, countHeaderNames, hasInterval } from './annotation-lines.js';
import { Leniency } from './leniency.js';
import { hasOpenQuote, OPEN_QUOTE } from './quoting.js';
import { splitAt, splitAtBlanks } from './split.js';
import type { LineAction, TableOptions } from './table-engine.js';
import { afterMark, isByteOrderMark, STRAY_MARK } from './tidy.js';
import { TypedTableEngine } from './typed-table-engine.js';

/** The options of the parsers of BED, GFF3 and GTF. */
export interface AnnotationOptions extends TableOptions {
  /** Holds the file to its specification: what is otherwise read with a warning is an error. Default: false. */
  validate?: boolean;
}

const LONGEST_HEADING = 256;
const ROW_NAMES =
  'the header is one name short, so the first column may hold row names; in R, write the table with row.names = FALSE';

/** What BED, GFF3 and GTF share: their metadata, header rows, and the explanations of a bad row. */
export abstract class AnnotationEngine<View extends RecordView<Owned>, Owned> extends TypedTableEngine<
  View,
  Owned
> {
  protected readonly validate: boolean;
  /** The column of the start. The end follows it. */
  protected abstract readonly startColumn: number;
  /** The last header row, which a joined file may repeat, and its count of names until a row follows. */
  private heading: string | undefined;
  private headerNames: number | undefined;

  constructor(input: Input, options: AnnotationOptions) {
    checkFlag('validate', options?.validate);
    super(input, options);
    this.validate = options.validate ?? false;
    if (this.validate) this.cursor.leniency = new Leniency('strict');
  }

  protected classify(bytes: Uint8Array, start: number, end: number): LineAction {
    return classifyAnnotation(bytes, start, end);
  }

  protected override judge(line: LineWalker, isWhole: boolean): LineAction {
    const action = super.judge(line, isWhole);
    if (!isWhole) return action;
    if (isByteOrderMark(line.bytes, line.start))
      this.tolerate(line, 'byteOrderMark', 'INVALID_FIELD', STRAY_MARK);
    return action === 'yield' && this.takeHeader(line) ? 'metadata' : action;
  }

  /** Whether rows have been read that a header would have to stand above. */
  protected get isBelowRows(): boolean {
    return this.hasRows;
  }

  private takeHeader(line: LineWalker): boolean {
    const { startColumn } = this;
    if (this.isBelowRows && hasNumberIn(line, startColumn)) return false;
    const text = headingOf(line);
    const names = countHeaderNames(line, startColumn, !this.isBelowRows || text === this.heading);
    if (names === 0) return false;
    this.tolerate(line, 'headerRow', 'INVALID_FIELD', `${line.quoted()} is a header row without a '#'`);
    this.heading = text;
    this.headerNames = names;
    return true;
  }

  /** Throws if R wrote row names before the first row, whose fields are `bounds`. They could pass for data. */
  protected checkAgainstHeader(line: LineWalker, bounds: number[]): void {
    const isShifted = bounds.length / 2 - 1 === this.headerNames;
    this.headerNames = undefined;
    if (isShifted && hasInterval(line.bytes, bounds, this.startColumn + 1))
      throw line.fault('FIELD_COUNT', ROW_NAMES);
  }

  protected override widthFault(
    line: LineWalker,
    found: number,
    expected: string,
    isShort: boolean,
  ): ParseError {
    const reason = this.checkSeparator(line);
    if (!reason) return super.widthFault(line, found, expected, isShort, this.hintAt(line));
    return this.wrongFormat(line) ?? line.fault('FIELD_COUNT', reason);
  }

  /** Says what lies between the line's fields, if tabs don't. */
  private checkSeparator(line: LineWalker): string | undefined {
    const most = this.startColumn + 3;
    const parts = (bounds: number[]) => hasInterval(line.bytes, bounds, this.startColumn);
    const blame = (name: string) => `the fields are separated by ${name}, not by tabs: ${line.quoted()}`;
    if (parts(splitAt(TAB, line, most))) return undefined;
    if (parts(splitAtBlanks(line, most))) return this.format === 'BED' ? undefined : blame('spaces');
    const heading = this.isBelowRows ? '' : headingOf(line);
    if (parts(splitAt(COMMA, line, most)) || /start"?,"?\w*end/i.test(heading)) return blame('commas');
    if (parts(splitAt(SEMICOLON, line, most)) || /start"?;"?\w*end/i.test(heading))
      return blame('semicolons');
    return undefined;
  }

  private hintAt(line: LineWalker): string | undefined {
    if (hasOpenQuote(line, this.split(line))) return OPEN_QUOTE;
    const hasCoordinate = hasNumberIn(line, this.startColumn) || hasNumberIn(line, this.startColumn + 1);
    return this.isBelowRows || hasCoordinate
      ? undefined
      : "if this line is a title or a header, start it with '#'";
  }

  protected override explain(line: LineWalker, reason: string): string {
    const hint = this.hintAt(line);
    return this.checkSeparator(line) ?? (hint ? `${reason}; ${hint}` : reason);
  }
}

/** Whether a digit starts that column, taking blanks as separators. It spares most rows the search for names. */
function hasNumberIn({ bytes, start, end }: LineWalker, column: number): boolean {
  let at = start;
  for (let passed = 0; passed < column; passed++) {
    while (at < end && !isBlank(bytes[at])) at++;
    while (at < end && isBlank(bytes[at])) at++;
  }
  return (bytes[at] - ZERO) >>> 0 <= 9;
}

function headingOf({ bytes, start, end }: LineWalker): string {
  const from = afterMark(bytes, start);
  return asciiText(bytes, from, Math.min(end, from + LONGEST_HEADING));
}
