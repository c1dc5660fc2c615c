import { wholeNumber } from '../core/checks.js';
import { END, type Items, Iteration, WAIT } from './iteration.js';
import type { RecordEngine, RecordView } from './record-engine.js';

/** How `batches()` groups records. */
export interface BatchOptions {
  /** Records in a batch; the last may have fewer. Default: 1024. */
  size?: number;
}

/** Collects rows into one owned batch at a time. */
export interface BatchBuilder<Batch> {
  /** Appends up to `count` rows from the cursor's `next` on. Takes fewer only if the batch can hold no more. */
  append(count: number): number;
  /** Gives the batch of `count` rows away, and starts another. */
  finish(count: number): Batch;
}

export function batchSize(options: BatchOptions): number {
  return wholeNumber('size', options.size ?? 1024, 1, 2 ** 30);
}

/** Batches of `size` records. Before a fault, the records that precede it come as a short batch. */
export function batchesOf<Batch>(
  reader: RecordEngine<RecordView<unknown>, unknown>,
  size: number,
  builder: BatchBuilder<Batch>,
): Items<Batch> {
  const { cursor } = reader;
  let count = 0;
  const collect = (mayDefer: boolean): typeof WAIT | undefined => {
    while (count < size) {
      const poll = reader.poll(mayDefer);
      if (poll === WAIT) return WAIT;
      if (poll === END) return;
      const offered = Math.min(size - count, cursor.remaining);
      let taken: number;
      try {
        taken = builder.append(offered);
      } catch (error) {
        throw reader.fail(error);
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
    const batch = builder.finish(count);
    count = 0;
    return batch;
  });
}
