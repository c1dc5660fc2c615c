import { NO_BYTES } from '../../core/bytes.js';
import { NO_ROW } from '../../reader/scanned-rows.js';

/** In place of a name's size: it is very long, is not ASCII, or might be taken for a fastxpp tag. */
export const NOT_PLAIN = -1;
const NO_NAME: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(0));

/**
 * What was done to the current row. A trim moves the row's offsets, and the other strand and a new name lie elsewhere,
 * so no edit changes a byte that was scanned. Each fact is held as the row of which it is true: nothing then has to be
 * reset as the reader steps, and V8 compares small numbers far faster than it tests a flag.
 */
export class RowEdits {
  /** It has lost `front` and `back` letters, as the read now runs. */
  trimmedRow = NO_ROW;
  front = 0;
  back = 0;
  /** It runs against its input. */
  reversedRow = NO_ROW;
  /** Its sequence and qualities lie in `mirror`, which has the layout of the rows' body. */
  mirroredRow = NO_ROW;
  mirror: Uint8Array = NO_BYTES;
  mirrorMemory: ArrayBufferLike = NO_BYTES.buffer;
  /** What a pass over many rows found of its letters may no longer hold. */
  alteredRow = NO_ROW;
  /** Its bytes were handed out, and so may be changed in place at any time. */
  lentRow = NO_ROW;
  /** A writer may still have to read its offsets. */
  writtenRow = NO_ROW;
  /** It has this `id`, and then `tail` from the gap on, which is undefined while it is the input's and ASCII. */
  renamedRow = NO_ROW;
  id = '';
  tail: string | undefined = undefined;
  /** The same as bytes, for a writer, or `NOT_PLAIN`. */
  name: DataView = NO_NAME;
  nameSize = NOT_PLAIN;

  /** For a new run of rows. */
  forget(): void {
    this.trimmedRow = this.reversedRow = this.mirroredRow = this.alteredRow = NO_ROW;
    this.lentRow = this.writtenRow = this.renamedRow = NO_ROW;
  }

  rename(row: number, id: string, tail: string | undefined, nameSize: number): void {
    this.renamedRow = row;
    this.id = id;
    this.tail = tail;
    this.nameSize = nameSize;
  }

  /** Where the letter at `index`, of the `length` that `row` now has, stood in the input. */
  originalIndex(row: number, index: number, length: number): number {
    const { front, back } = this.trimmedRow === row ? this : { front: 0, back: 0 };
    return this.reversedRow === row ? back + length - 1 - index : front + index;
  }
}
