import { sameBytes } from '../core/bytes.js';
import type { TableRows } from './table-rows.js';

const SLOTS = 16;
const LONGEST = 32;

/** A column that has few different texts at a time. Comparing bytes is far cheaper than making a string. */
export class RepeatedText {
  private readonly texts: string[] = new Array(SLOTS).fill('');
  /** For each slot, the length of its field and then the bytes. Made on first use, as many loops never ask. */
  private known: Uint8Array | undefined;

  constructor(
    private readonly rows: TableRows,
    private readonly column: number,
    private readonly decode: (text: string) => string = String,
  ) {}

  of(row: number): string {
    const { rows } = this;
    const { bytes } = rows;
    const start = rows.startOf(row, this.column);
    const length = rows.endOf(row, this.column) - start;
    if (length === 0 || length >= LONGEST || rows.isEscaped(start, start + length))
      return this.decode(rows.fieldText(row, this.column));
    this.known ??= new Uint8Array(SLOTS * LONGEST);
    const { known } = this;
    const slot = (length + bytes[start + length - 1]) & (SLOTS - 1);
    const at = slot * LONGEST;
    if (known[at] !== length || !sameBytes(bytes, start, known, at + 1, length)) {
      this.texts[slot] = this.decode(rows.text(start, start + length));
      known[at] = length;
      for (let index = 0; index < length; index++) known[at + 1 + index] = bytes[start + index];
    }
    return this.texts[slot];
  }
}
