import { COMMA, SEMICOLON, TAB } from '../core/bytes.js';
import { checkFlag } from '../core/checks.js';
import type { ParseError } from '../core/errors.js';
import { asciiText } from '../core/text.js';
import type { LineWalker } from '../reader/line-walker.js';
import type { RecordView } from '../reader/record-engine.js';
import type { Input } from '../source/input.js';
import { classifyAnnotation, countHeaderNames, hasInterval } from './annotation-lines.js';
import { Leniency } from './leniency.js';
import { splitAt, splitAtBlanks } from './split.js';
import type { LineAction, TableOptions } from './table-engine.js';
import { isByteOrderMark, MARK_LENGTH, STRAY_MARK } from './tidy.js';
import { TypedTableEngine } from './typed-table-engine.js';

/** The options of the parsers of BED, GFF3 and GTF. */
export interface AnnotationOptions extends TableOptions {
  /** Holds the file to its specification: what is otherwise read with a warning is an error. Default: false. */
  validate?: boolean;
}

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
    const separator = this.otherSeparator(line);
    if (!separator) return super.widthFault(line, found, expected, isShort, this.hintAt(line));
    const reason = `the fields are separated by ${separator}, but ${this.format} needs tabs: ${line.quoted()}`;
    return this.wrongFormat(line) ?? line.fault('FIELD_COUNT', reason);
  }

  /** What lies between the line's fields, if tabs don't. */
  private otherSeparator(line: LineWalker): string | undefined {
    const most = this.startColumn + 3;
    const parts = (bounds: number[]) => hasInterval(line.bytes, bounds, this.startColumn);
    if (parts(splitAt(TAB, line, most))) return undefined;
    if (parts(splitAt(COMMA, line, most))) return 'commas';
    if (parts(splitAt(SEMICOLON, line, most))) return 'semicolons';
    return this.format !== 'BED' && parts(splitAtBlanks(line, most)) ? 'spaces' : undefined;
  }

  private hintAt(line: LineWalker): string | undefined {
    if (this.isBelowRows || hasNumberIn(line, this.startColumn)) return undefined;
    const names = /start\W*([,;])\W*\w*end/i.exec(headingOf(line));
    if (names) return `the fields are separated by '${names[1]}', but ${this.format} needs tabs`;
    return "if this line is a title, start it with '#'";
  }

  protected override advise(reason: string): string {
    const mayBeTitle = !this.isBelowRows && /^start is not an integer: "(?:[a-z]|"$)/i.test(reason);
    return mayBeTitle ? `${reason}; if this line is a title or a header, start it with '#'` : reason;
  }
}

/** Whether a digit starts that column, taking blanks as separators. It spares most rows the search for names. */
function hasNumberIn(line: LineWalker, column: number): boolean {
  const first = line.bytes[splitAtBlanks(line, column + 1)[2 * column]];
  return first >= 0x30 && first <= 0x39;
}

function headingOf({ bytes, start, end }: LineWalker): string {
  const from = isByteOrderMark(bytes, start) ? start + MARK_LENGTH : start;
  return asciiText(bytes, from, Math.min(end, from + 256));
}
