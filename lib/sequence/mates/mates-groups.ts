import { SEQUENCE_ROW_SIZE } from '../../backend/sequence-kernels.js';
import { type BatchOptions, batchesOf, batchSize } from '../../reader/batching.js';
import type { Items } from '../../reader/iteration.js';
import type { RecordView } from '../../reader/record-engine.js';
import { type SequenceBatch, SequenceBatchBuilder } from '../batch.js';
import { type ChunkOptions, ChunkText, chunkSize } from '../chunk-builder.js';
import type { MatesEngine } from './mates-engine.js';

type Engine = MatesEngine<RecordView<unknown>, unknown>;

/** `shape` makes a batch of those of each side. */
export function matesBatches<Batch>(
  engine: Engine,
  options: BatchOptions,
  shape: (count: number, sides: SequenceBatch[]) => Batch,
): Items<Batch> {
  const { cursor } = engine;
  const builders = cursor.sides.map((rows) => new SequenceBatchBuilder(rows));
  return batchesOf(engine, batchSize(options), {
    bytesPerRow: builders.length * builders[0].bytesPerRow,
    append(count) {
      for (const builder of builders) builder.append(count);
      cursor.passSides(count);
      return count;
    },
    finish: (count) =>
      shape(
        count,
        builders.map((builder) => builder.finish(count)),
      ),
  });
}

/** `shape` makes a chunk of the text of each side. The size bounds all sides together. */
export function matesChunks<Chunk>(
  engine: Engine,
  options: ChunkOptions,
  shape: (count: number, firstRecord: number, sides: Uint8Array<ArrayBuffer>[]) => Chunk,
): Items<Chunk> {
  const { cursor } = engine;
  const size = chunkSize(options, engine.maxCapacity);
  const texts = cursor.sides.map(() => new ChunkText(Math.ceil(size / cursor.sides.length)));
  let used = 0;
  let firstRecord = 0;

  const countFitting = (offered: number): number => {
    for (let index = 0; index < offered; index++) {
      let bytes = 0;
      for (let side = 0; side < texts.length; side++)
        bytes += cursor.endOf(side, index) - cursor.startOf(side, index);
      if (used > 0 && used + bytes > size) return index;
      used += bytes;
    }
    return offered;
  };

  return batchesOf(engine, Number.MAX_SAFE_INTEGER, {
    isBounded: true,
    append(offered) {
      if (used === 0) firstRecord = engine.setsBefore + cursor.next + 1;
      const count = countFitting(offered);
      texts.forEach((text, side) => {
        // Interleaved mates are taken one by one, and others in one piece.
        const run = cursor.sides[side].stride === SEQUENCE_ROW_SIZE ? count : 1;
        for (let index = 0; index < count; index += run)
          text.append(cursor.textOf(side), cursor.startOf(side, index), cursor.endOf(side, index + run - 1));
      });
      cursor.passSides(count);
      return count;
    },
    finish(count) {
      used = 0;
      return shape(
        count,
        firstRecord,
        texts.map((text) => text.finish()),
      );
    },
  });
}
