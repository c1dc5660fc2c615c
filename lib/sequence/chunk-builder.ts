import { ROW_START } from '../backend/sequence-kernels.js';
import { allocate, CARRIAGE_RETURN, copyBytes, findLineFeed, LINE_FEED, NO_BYTES } from '../core/bytes.js';
import { wholeNumber } from '../core/checks.js';
import { host } from '../core/host.js';
import { batchesOf } from '../reader/batching.js';
import type { Items } from '../reader/iteration.js';
import type { RecordView } from '../reader/record-engine.js';
import type { ScanningEngine } from '../reader/scanning-engine.js';

/** How `chunks()` groups records. */
export interface ChunkOptions {
  /** The most bytes in a chunk, unless it has only one record. Default: 4 MiB, or `maxCapacity` if that is less. */
  size?: number;
}

/** The text of whole, checked records, from which a parser of the same class reads the same records. */
export interface SequenceChunk {
  /** Owned: its `ArrayBuffer` may be transferred. */
  bytes: Uint8Array<ArrayBuffer>;
  count: number;
  /** The number of its first record, from 1. */
  firstRecord: number;
}

export function chunkSize(options: ChunkOptions, maxCapacity: number): number {
  return Math.min(wholeNumber('size', options.size ?? 4 * 1024 * 1024, 1), maxCapacity);
}

/** Room for the line endings that `ChunkText.append` may add. */
const SPARE = 2;
/** Memory for a larger chunk is taken only as it fills. */
const LARGEST_GUESS = 16 * 1024 * 1024;

/** Collects records as they stand in the input. */
export class ChunkText {
  size = 0;
  private bytes: Uint8Array = NO_BYTES;

  constructor(private expectedSize: number) {
    this.expectedSize = Math.min(expectedSize, LARGEST_GUESS);
  }

  /** Takes `source[start, end)`, which holds whole records. */
  append(source: Uint8Array, start: number, end: number): void {
    const needed = this.size + end - start + SPARE;
    if (needed > this.bytes.length) {
      const bytes = allocate(Math.max(needed, this.expectedSize + SPARE, Math.ceil(1.5 * this.bytes.length)));
      copyBytes(this.bytes, 0, this.size, bytes, 0);
      this.bytes = bytes;
    }
    if (this.size === 0) {
      // A stray CR in the first line would make the whole chunk pass for lines that end in CR.
      const line = source.subarray(start, findLineFeed(source, start, end) - 1);
      if (host.indexOf(line, CARRIAGE_RETURN, 0) >= 0) this.bytes[this.size++] = LINE_FEED;
    }
    this.size += copyBytes(source, start, end, this.bytes, this.size);
    // A file's last line may have no ending, and the next lane follows it.
    if (source[end - 1] !== LINE_FEED) this.bytes[this.size++] = LINE_FEED;
  }

  /** Gives the text away, and starts another. */
  finish(): Uint8Array<ArrayBuffer> {
    const { size } = this;
    const whole = this.bytes as Uint8Array<ArrayBuffer>;
    const isRoomy = whole.length > 1.25 * size;
    this.expectedSize = Math.min(size + (size >> 4), LARGEST_GUESS);
    this.bytes = NO_BYTES;
    this.size = 0;
    return isRoomy ? whole.slice(0, size) : whole.fill(0, size).subarray(0, size);
  }
}

export function chunksOf(
  engine: ScanningEngine<RecordView<unknown>, unknown>,
  options: ChunkOptions,
): Items<SequenceChunk> {
  const size = chunkSize(options, engine.maxCapacity);
  const rows = engine.cursor;
  const text = new ChunkText(size);
  let firstRecord = 0;
  return batchesOf(engine, Number.MAX_SAFE_INTEGER, {
    isBounded: true,
    append(offered) {
      const startOf = (index: number) => rows.table[rows.next + index * rows.stride + ROW_START];
      const limit = startOf(0) + size - text.size;
      const least = text.size === 0 ? 1 : 0;
      let count = offered;
      while (count > least && startOf(count) > limit) count--;
      if (text.size === 0) firstRecord = engine.recordsInEarlierLanes + rows.recordNumber(rows.next);
      if (count > 0) text.append(rows.bytes, startOf(0), startOf(count));
      return count;
    },
    finish: (count) => ({ bytes: text.finish(), count, firstRecord }),
  });
}
