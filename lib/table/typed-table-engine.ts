import { ROW_START } from '../backend/sequence-kernels.js';
import type { ParseError } from '../core/errors.js';
import type { LineWalker } from '../reader/line-walker.js';
import type { RecordView } from '../reader/record-engine.js';
import { type LineAction, TableEngine } from './table-engine.js';

/** A table whose columns have fixed meanings. Each row is checked before it is delivered. */
export abstract class TypedTableEngine<View extends RecordView<Owned>, Owned> extends TableEngine<
  View,
  Owned
> {
  /** The format's name, for messages. */
  protected abstract readonly format: string;

  /** What becomes of the line `bytes[start, end)`. */
  protected abstract classify(bytes: Uint8Array, start: number, end: number): LineAction;
  /** A start and an end for each of the cursor's `fields`. Throws if the row does not have them. */
  protected abstract fieldsOf(line: LineWalker): number[];
  /** Completes the row's numbers, and says what is wrong with it, if anything is. It may be called again. */
  protected abstract check(row: number): string | undefined;

  protected vouch(first: number): number {
    const { bytes, table, stride, scanned } = this.cursor;
    let row = this.skipPlain(first);
    for (; row < scanned; row = this.skipPlain(row + stride)) {
      if (this.classify(bytes, table[row + ROW_START], table[row + stride - 1]) !== 'yield') break;
      if (this.check(row) !== undefined) break;
    }
    return row;
  }

  /** Passes rows that `classify` and `check` would surely accept as they are, in one tight loop. */
  protected skipPlain(row: number): number {
    return row;
  }

  protected judge({ bytes, start, end }: LineWalker, _isWhole: boolean): LineAction {
    return this.classify(bytes, start, end);
  }

  /** A scanned row gets here only with a fault or a new quirk, so every line is split afresh. */
  protected readLine(line: LineWalker): number {
    const { leniency } = this.cursor;
    const row = this.cursor.put(line, this.fieldsOf(line), this.integers);
    for (;;) {
      leniency.pending = undefined;
      const reason = this.check(row);
      if (reason === undefined) return row;
      if (!leniency.pending)
        throw this.wrongFormat(line) ?? line.fault('INVALID_FIELD', this.explain(line, reason));
      this.tolerate(line, leniency.pending, 'INVALID_FIELD', reason);
    }
  }

  /** The message for a field that can't be read. */
  protected explain(_line: LineWalker, reason: string): string {
    return reason;
  }

  /** A bad first row is better explained by what the file is, where that is known. */
  protected wrongFormat(line: LineWalker): ParseError | undefined {
    if (this.recordsScanned > 0 || !this.content) return undefined;
    return line.fault('WRONG_FORMAT', `expected ${this.format}, but this looks like ${this.content}`);
  }

  protected override widthFault(
    line: LineWalker,
    found: number,
    expected: string,
    isShort: boolean,
    hint?: string,
  ): ParseError {
    return this.wrongFormat(line) ?? super.widthFault(line, found, expected, isShort, hint);
  }
}
