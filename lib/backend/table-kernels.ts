import type { Column } from './sequence-kernels.js';

/** After its start and line, a table's row has a start and an end for each field. */
export const FIELDS = 2;
/** The first byte of UTF-8's byte-order mark. */
export const MARK_START = 0xef;

/** The kernels for delimited tables. native/scan/delimited.h is the C++ side. */
export interface TableKernels {
  /**
   * Fills rows of `fields` fields and returns their count. It stops at a line that is unfinished, is of another
   * width, has nothing but delimiters or begins with `MARK_START`, and says where in a closing start and line.
   */
  scanDelimited(
    bytes: Uint8Array,
    start: number,
    end: number,
    delimiter: number,
    fields: number,
    rows: Int32Array,
  ): number;
  /** Writes each span's number from `target[at]` on, `step` apart: NaN unless it is 1 to 16 digits, up to 2^53. */
  parseIntegers(...parameters: [...Column, target: Float64Array, at: number, step: number]): void;
}
