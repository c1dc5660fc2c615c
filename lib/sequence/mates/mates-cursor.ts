import { ROW_START, SEQUENCE_ROW_SIZE } from '../../backend/sequence-kernels.js';
import { Cursor, MOST_EXPANSION, NO_ROW } from '../../reader/scanned-rows.js';
import type { SequenceRows } from '../sequence-rows.js';

/** Counts sets of mates, and keeps the rows of all in step. */
export class MatesCursor extends Cursor {
  /** The text of a first mate whose row is a copy, and has none of its own. */
  heldText: Uint8Array | undefined;

  constructor(readonly sides: readonly SequenceRows[]) {
    super();
  }

  override step(): void {
    const { sides } = this;
    this.at = this.next++;
    for (let index = 0; index < sides.length; index++) sides[index].step();
  }

  override clear(): void {
    super.clear();
    for (const rows of this.sides) rows.at = NO_ROW;
  }

  /** Passes over rows that a batch has taken. The batch moves this cursor itself. */
  passSides(count: number): void {
    for (const rows of this.sides) rows.next += count * rows.stride;
  }

  /** The bytes that hold the text of a side's rows. */
  textOf(side: number): Uint8Array {
    return (side === 0 && this.heldText) || this.sides[side].bytes;
  }

  /** Where the text of the row that is `index` after a side's next starts. */
  startOf(side: number, index: number): number {
    const { table, next, stride } = this.sides[side];
    return side === 0 && this.heldText ? 0 : table[next + index * stride + ROW_START];
  }

  endOf(side: number, index: number): number {
    const { table, next, stride } = this.sides[side];
    if (side === 0 && this.heldText) return this.heldText.length;
    return table[next + index * stride + SEQUENCE_ROW_SIZE + ROW_START];
  }

  mostBytes(): number {
    return this.sides.reduce((sum, rows) => sum + rows.mostBytes(), 0);
  }

  mostBytesOf(index: number): number {
    let sum = 0;
    for (let side = 0; side < this.sides.length; side++) {
      const size = this.endOf(side, index) - this.startOf(side, index);
      sum += this.sides[side].isAscii() ? size : MOST_EXPANSION * size;
    }
    return sum;
  }

  placed(error: unknown, row: number): unknown {
    const [rows] = this.sides;
    return rows.placed(error, row === this.at ? rows.at : rows.next);
  }
}
