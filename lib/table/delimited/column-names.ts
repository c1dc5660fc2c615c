import { notANumber, notAnInteger, quote } from '../numbers.js';

/** A column's index, from 0, or its name in the header. */
export type ColumnKey = number | string;

const REPEATED = -1;

/** The columns of one table. Its records share this, so it holds nothing of the reader. */
export class Columns {
  private readonly indexes = new Map<string, number>();

  constructor(
    readonly count: number,
    private readonly names?: readonly string[],
    /** Why the columns may not be what the user expects. */
    readonly hint?: string,
  ) {
    names?.forEach((name, index) => {
      this.indexes.set(name, this.indexes.has(name) ? REPEATED : index);
    });
  }

  get hasNames(): boolean {
    return this.names !== undefined;
  }

  indexOf(key: ColumnKey): number {
    const index = typeof key === 'number' ? key : (this.indexes.get(key) ?? REPEATED);
    if (index >>> 0 === index && index < this.count) return index;
    throw this.refusal(key);
  }

  private refusal(key: ColumnKey): Error {
    const { names, count } = this;
    const hint = this.hint ? `; ${this.hint}` : '';
    if (typeof key === 'number')
      return new RangeError(`there is no column ${key}: they run from 0 to ${count - 1}${hint}`);
    if (typeof key !== 'string') return new TypeError(`a column is a number or a name, not ${typeof key}`);
    if (!names)
      return new RangeError(`there is no column ${quote(key)}, as there is no header; set hasHeader${hint}`);
    if (this.indexes.has(key))
      return new RangeError(`the header has ${quote(key)} more than once; use an index`);
    const shown = names.slice(0, 12).map(quote).join(', ') + (count > 12 ? ', ...' : '');
    const advice = count === 1 ? '; set the delimiter, or skip a title above the header with a policy' : '';
    return new RangeError(`there is no column ${quote(key)}: the header has ${shown}${hint || advice}`);
  }

  /** The column as it appears in a message. */
  describe(index: number): string {
    return this.names ? `column ${quote(this.names[index])}` : `field ${index + 1}`;
  }

  /** Why the text in a column is not the number that was asked for. */
  whyNot(kind: 'int' | 'float', index: number, text: string): string {
    const reason = (kind === 'int' ? notAnInteger : notANumber)(this.describe(index), text);
    if (this.hint) return `${reason}; ${this.hint}`;
    return /^"[\d.e+-]+"$/i.test(text) ? `${reason}; to drop the quotes, set unquote` : reason;
  }
}
