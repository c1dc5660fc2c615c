import { DESCRIPTION, HEADER, ID, QUALITY, SEQUENCE } from '../backend/sequence-kernels.js';
import type { BatchBuilder } from '../reader/batching.js';
import { type TextColumn, TextColumnBuilder } from '../reader/text-column.js';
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
  /** An offset in each column. */
  readonly bytesPerRow = 16;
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

  append(count: number): number {
    const { rows } = this;
    const { next, stride } = rows;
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
      ids: this.ids.finish(count),
      descriptions: this.descriptions.finish(count),
      sequences: this.sequences.finish(count),
    };
    return this.rows.hasQuality ? { ...batch, qualities: this.qualities.finish(count) } : batch;
  }
}
