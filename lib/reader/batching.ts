import { wholeNumber } from '../core/checks.js';
import { END, type Items, Iteration, WAIT } from './iteration.js';
import type { RecordEngine, RecordView } from './record-engine.js';
import type { Cursor } from './scanned-rows.js';

/** How `batches()` groups records. */
export interface BatchOptions {
  /** Records in a batch; fewer at the end, or where they would pass `maxCapacity` bytes. Default: 1024. */
  size?: number;
}

/** Collects rows into one owned batch at a time. */
export interface BatchBuilder<Batch> {
  /** What a row costs besides its text, in offsets. */
  readonly bytesPerRow?: number;
  /** Set if it keeps its own bound on a batch's bytes. */
  readonly isBounded?: boolean;
  /** Appends up to `count` rows from the cursor's `next` on. Takes fewer only if the batch can hold no more. */
  append(count: number): number;
  /** Gives the batch of `count` rows away, and starts another. */
  finish(count: number): Batch;
}

export function batchSize(options: BatchOptions): number {
  return wholeNumber('size', options.size ?? 1024, 1, 2 ** 30);
}

/** Keeps a batch within `limit` bytes, by what its rows can take at most. */
class Allowance {
  private used = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly builder: BatchBuilder<unknown>,
    private readonly limit: number,
  ) {}

  /** How many of the next `count` rows fit. An empty batch takes one anyway. */
  admit(count: number, isEmpty: boolean): number {
    const { cursor, limit } = this;
    const { bytesPerRow = 0, isBounded } = this.builder;
    if (isBounded) return count;
    if (isEmpty) this.used = 0;
    // Far below the limit the loose bound serves, and no row is looked at.
    const most = cursor.mostBytes() + count * bytesPerRow;
    if (this.used + most <= limit / 16) {
      this.used += most;
      return count;
    }
    for (let index = 0; index < count; index++) {
      this.used += cursor.mostBytesOf(index) + bytesPerRow;
      if (this.used > limit && !(isEmpty && index === 0)) return index;
    }
    return count;
  }
}

/** Batches of `size` records. Before a fault, the records that precede it come as a short batch. */
export function batchesOf<Batch>(
  reader: RecordEngine<RecordView<unknown>, unknown>,
  size: number,
  builder: BatchBuilder<Batch>,
): Items<Batch> {
  const { cursor } = reader;
  const allowance = new Allowance(cursor, builder, reader.maxCapacity);
  let count = 0;
  const collect = (mayDefer: boolean): typeof WAIT | undefined => {
    while (count < size) {
      const poll = reader.poll(mayDefer);
      if (poll === WAIT) return WAIT;
      if (poll === END) return;
      const offered = Math.min(size - count, cursor.remaining);
      let taken: number;
      try {
        const admitted = allowance.admit(offered, count === 0);
        taken = admitted > 0 ? builder.append(admitted) : 0;
      } catch (error) {
        throw reader.fail(cursor.placed(error, cursor.next));
      }
      cursor.next += taken * cursor.stride;
      count += taken;
      if (taken < offered) return;
    }
  };
  return new Iteration<Batch>(reader, (mayDefer) => {
    try {
      if (collect(mayDefer) === WAIT) return WAIT;
    } catch (error) {
      // The reader throws it again on the next step.
      if (count === 0) throw error;
    }
    if (count === 0) return END;
    try {
      return builder.finish(count);
    } catch (error) {
      throw reader.fail(reader.placed(error));
    } finally {
      count = 0;
    }
  });
}
