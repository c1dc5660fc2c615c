import { DESCRIPTION, HEADER, ID, QUALITY, SEQUENCE } from '../backend/sequence-kernels.js';
import { asciiText } from '../core/text.js';
import { type SequenceRecord, splitHeader } from './record.js';
import type { SequenceRows } from './sequence-rows.js';

/**
 * Making a string costs far more than slicing one, so short reads that follow each other share one of this size.
 * It is also the most that a kept record can hold on to beyond its own text.
 */
const SHARED_TEXT_SIZE = 2048;

/** A record whose strings hold on to nothing but its own text. */
export function copyRecord(rows: SequenceRows, row: number): SequenceRecord {
  const header = rows.fieldText(row, HEADER);
  let id: string;
  let description: string;
  if (rows.isAscii() && !rows.isRenamed(row)) {
    const names = rows.splitNames();
    const start = rows.table[row + HEADER];
    id = header.slice(names[row + ID] - start, names[row + ID + 1] - start);
    description = header.slice(names[row + DESCRIPTION] - start);
  } else {
    ({ id, description } = splitHeader(header));
  }
  const sequence = rows.fieldText(row, SEQUENCE);
  if (!rows.hasQuality) return { header, id, description, sequence };
  return { header, id, description, sequence, quality: rows.fieldText(row, QUALITY) };
}

/** Makes the records of a loop that takes every row. */
export class RecordMaker {
  /** `bytes[textStart, textEnd)` of the rows' `generation`. */
  private text = '';
  private textStart = 0;
  private textEnd = 0;
  private generation = -1;
  private names: Int32Array = new Int32Array(0);

  constructor(private readonly rows: SequenceRows) {}

  make(): SequenceRecord {
    const { rows } = this;
    const { table, at: row } = rows;
    if (this.generation !== rows.generation || table[row + QUALITY + 1] > this.textEnd) {
      if (!this.share(row)) return copyRecord(rows, row);
    }
    const { text, textStart, names } = this;
    const start = table[row + HEADER] - textStart;
    const end = table[row + HEADER + 1] - textStart;
    return {
      header: text.slice(start, end),
      id: text.slice(names[row + ID] - textStart, names[row + ID + 1] - textStart),
      description: text.slice(names[row + DESCRIPTION] - textStart, end),
      sequence: text.slice(table[row + SEQUENCE] - textStart, table[row + SEQUENCE + 1] - textStart),
      quality: text.slice(table[row + QUALITY] - textStart, table[row + QUALITY + 1] - textStart),
    };
  }

  /** Makes one string of this row and the whole ones after it that fit. */
  private share(row: number): boolean {
    const { rows } = this;
    const { table, stride } = rows;
    const start = table[row + HEADER];
    const limit = start + SHARED_TEXT_SIZE;
    if (!rows.hasQuality || rows.body !== rows.bytes || table[row + QUALITY + 1] > limit || !rows.isAscii())
      return false;
    let last = row;
    while (last + stride < rows.end && table[last + stride + QUALITY + 1] <= limit) last += stride;
    this.names = rows.splitNames();
    this.generation = rows.generation;
    this.textStart = start;
    this.textEnd = table[last + QUALITY + 1];
    this.text = asciiText(rows.bytes, start, this.textEnd);
    return true;
  }
}
