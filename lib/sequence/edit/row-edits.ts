import { NO_BYTES } from '../../core/bytes.js';
import { NO_ROW } from '../../reader/scanned-rows.js';

/**
 * What was done to one row. A trim moves the row's offsets, and the other strand and a new name lie elsewhere, so no
 * edit changes a byte that was scanned.
 */
export class RowEdits {
  /** The row that the rest is about. */
  row = NO_ROW;
  /** How many letters were cut from either end, as the read now runs. */
  front = 0;
  back = 0;
  /** Whether the read runs against its input. */
  isReversed = false;
  /** Whether its sequence and qualities lie in `mirror`, which has the layout of the rows' body. */
  isMirrored = false;
  /** Whether what a pass over many rows found of its letters may no longer hold. */
  isAltered = false;
  /** Whether its bytes were handed out, and so may be changed in place at any time. */
  isLent = false;
  id: string | undefined = undefined;
  /** What follows a new id, from the gap on. Undefined while it is what the input has, and all is ASCII. */
  tail: string | undefined = undefined;
  isAsciiName = true;
  mirror: Uint8Array = NO_BYTES;
  mirrorMemory: ArrayBufferLike = NO_BYTES.buffer;

  /** Starts afresh, unless `row` is the one that it is about. */
  of(row: number): this {
    if (this.row !== row) {
      this.row = row;
      this.front = this.back = 0;
      this.isReversed = this.isMirrored = this.isAltered = this.isLent = false;
      this.id = undefined;
    }
    return this;
  }

  /** For a new run of rows. */
  forget(): void {
    this.row = NO_ROW;
  }

  /** Where the letter at `index`, of the `length` that `row` now has, stood in the input. */
  originalIndex(row: number, index: number, length: number): number {
    if (this.row !== row) return index;
    return this.isReversed ? this.back + length - 1 - index : this.front + index;
  }
}
