import { LINE_FEED, textEnd } from '../../bytes.js';
import { readDigits } from '../../table/numbers.js';
import { ROW_LINE, ROW_START } from '../kernels.js';
import { FIELDS } from '../table-kernels.js';

export function scanDelimited(
  bytes: Buffer,
  from: number,
  end: number,
  delimiter: number,
  fields: number,
  rows: Int32Array,
): number {
  const stride = FIELDS + 2 * fields;
  let at = from;
  for (let count = 0, row = 0; ; count++, row += stride) {
    const start = at;
    rows[row + ROW_START] = start;
    rows[row + ROW_LINE] = count;
    if (row + stride + FIELDS > rows.length) return count;
    const last = row + stride - 2;
    // Fields are too short for `indexOf` to pay.
    for (let field = row + FIELDS; field <= last; field += 2, at++) {
      rows[field] = at;
      let byte = 0;
      for (; at < end; at++) {
        byte = bytes[at];
        if (byte === delimiter || byte === LINE_FEED) break;
      }
      if (at === end || (byte === LINE_FEED) !== (field === last)) return count;
      rows[field + 1] = at;
    }
    rows[last + 1] = textEnd(bytes, start, at - 1);
    if (rows[last + 1] === start) return count;
  }
}

export function parseIntegers(
  bytes: Buffer,
  table: Int32Array,
  first: number,
  stride: number,
  count: number,
  target: Float64Array,
  at: number,
  step: number,
): void {
  for (let index = 0, pair = first; index < count; index++, pair += stride) {
    target[at + index * step] = readDigits(bytes, table[pair], table[pair + 1]);
  }
}
