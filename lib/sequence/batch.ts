import { DESCRIPTION, HEADER, ID, QUALITY, ROW_START, SEQUENCE } from '../backend/sequence-kernels.js';
import type { BatchBuilder } from '../reader/batching.js';
import { LARGEST_COLUMN, type TextColumn, TextColumnBuilder } from '../reader/text-column.js';
import { splitHeader } from './record.js';
import type { SequenceRows } from './sequence-rows.js';

/** Records as owned columns, which may be transferred to a worker. */
export interface SequenceBatch {
  count: number;
  ids: TextColumn;
  descriptions: TextColumn;
  sequences: TextColumn;
  /** Absent for FASTA. */
  qualities?: TextColumn;
}

/** A batch of FASTQ records, which always has its qualities. */
export interface FastqBatch extends SequenceBatch {
  qualities: TextColumn;
}

export class SequenceBatchBuilder implements BatchBuilder<SequenceBatch> {
  private readonly ids: TextColumnBuilder;
  private readonly descriptions: TextColumnBuilder;
  private readonly sequences: TextColumnBuilder;
  private readonly qualities: TextColumnBuilder;

  constructor(private readonly rows: SequenceRows) {
    const { kernels } = rows.feed.backend;
    this.ids = new TextColumnBuilder(kernels);
    this.descriptions = new TextColumnBuilder(kernels);
    this.sequences = new TextColumnBuilder(kernels);
    this.qualities = new TextColumnBuilder(kernels);
  }

  /** How many of `count` rows surely keep every column within its offsets. An empty batch takes one anyway. */
  room(count: number): number {
    const { rows } = this;
    const used = Math.max(this.ids.size, this.descriptions.size, this.sequences.size, this.qualities.size);
    // Transcoding can make text three times as long.
    const left = (LARGEST_COLUMN - used) / (rows.isAscii() ? 1 : 3);
    if (rows.to - rows.from <= left) return count;
    const start = rows.table[rows.next + ROW_START];
    let fitting = used === 0 ? 1 : 0;
    while (
      fitting < count &&
      (rows.table[rows.next + (fitting + 1) * rows.stride + ROW_START] ?? rows.to) - start <= left
    )
      fitting++;
    return fitting;
  }

  append(offered: number): number {
    const { rows } = this;
    const { next, stride } = rows;
    const count = this.room(offered);
    if (rows.isAscii()) {
      const names = rows.splitNames();
      this.ids.gather(rows.bytes, names, next + ID, stride, count);
      this.descriptions.gather(rows.bytes, names, next + DESCRIPTION, stride, count);
      this.sequences.gather(...rows.column(SEQUENCE, next, count));
      if (rows.hasQuality) this.qualities.gather(...rows.column(QUALITY, next, count));
      return count;
    }
    // Arrow needs valid UTF-8, which such bytes may not be.
    for (let row = next; row < next + count * stride; row += stride) {
      const { id, description } = splitHeader(rows.fieldText(row, HEADER));
      this.ids.push(id);
      this.descriptions.push(description);
      if (!rows.hasQuality) continue;
      this.sequences.push(rows.fieldText(row, SEQUENCE));
      this.qualities.push(rows.fieldText(row, QUALITY));
    }
    if (!rows.hasQuality) this.sequences.gather(...rows.column(SEQUENCE, next, count));
    return count;
  }

  finish(count: number): SequenceBatch {
    const batch = {
      count,
      ids: this.ids.finish(),
      descriptions: this.descriptions.finish(),
      sequences: this.sequences.finish(),
    };
    return this.rows.hasQuality ? { ...batch, qualities: this.qualities.finish() } : batch;
  }
}
