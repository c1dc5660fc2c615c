import type { Kernels } from '../backend/backend.js';
import type { Column } from '../backend/sequence-kernels.js';
import { allocate, NO_BYTES } from '../core/bytes.js';
import { SourceFault } from '../core/errors.js';
import { host } from '../core/host.js';

/**
 * Strings in Arrow's Utf8 layout: string `i` is `bytes[offsets[i], offsets[i + 1])`.
 * Each array has an `ArrayBuffer` of its own, which may be transferred.
 */
export interface TextColumn {
  bytes: Uint8Array<ArrayBuffer>;
  offsets: Int32Array<ArrayBuffer>;
}

/** Offsets have 32 bits. */
export const LARGEST_COLUMN = 2 ** 31 - 1;

/** Builds a `TextColumn` in place, in memory sized by the batch before. */
export class TextColumnBuilder {
  private bytes: Uint8Array = NO_BYTES;
  private offsets = new Int32Array(1);
  private count = 0;
  private expectedSize = 0;

  constructor(private readonly kernels: Kernels) {}

  /** How many bytes it holds. */
  get size(): number {
    return this.offsets[this.count];
  }

  private reserve(count: number, size: number): void {
    if (this.count + count >= this.offsets.length) {
      const offsets = new Int32Array(Math.max(2 * this.offsets.length, this.count + count + 1));
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    if (this.size + size <= this.bytes.length) return;
    const wanted = Math.max(this.size + size, this.expectedSize, Math.ceil(1.5 * this.bytes.length));
    const bytes = allocate(Math.min(wanted, LARGEST_COLUMN));
    bytes.set(this.bytes.subarray(0, this.size));
    this.bytes = bytes;
  }

  /** Appends spans that are valid UTF-8. The caller sees to it that the total stays within `LARGEST_COLUMN`. */
  gather(...[bytes, table, first, stride, count]: Column): void {
    this.reserve(count, Math.min(1, this.expectedSize));
    for (let done = 0; ; ) {
      const { offsets } = this;
      const taken = this.kernels.gather(
        bytes,
        table,
        first + done * stride,
        stride,
        count - done,
        this.bytes,
        offsets,
        this.count,
      );
      this.count += taken;
      done += taken;
      if (done === count) return;
      let size = 0;
      for (let pair = first + done * stride; pair < first + count * stride; pair += stride) {
        size += table[pair + 1] - table[pair];
      }
      this.reserve(0, size);
    }
  }

  push(text: string): void {
    const bytes = host.utf8Bytes(text);
    if (this.size + bytes.length > LARGEST_COLUMN)
      throw new SourceFault(
        'LIMIT_EXCEEDED',
        `a field of ${bytes.length} bytes is too long for a batch; use views()`,
      );
    this.reserve(1, bytes.length);
    this.bytes.set(bytes, this.size);
    this.offsets[this.count + 1] = this.size + bytes.length;
    this.count++;
  }

  /** Gives the first `count` strings away. There are more if an append failed half way. */
  finish(count = this.count): TextColumn {
    this.count = count;
    const { size } = this;
    const whole = (this.bytes === NO_BYTES ? new Uint8Array(0) : this.bytes) as Uint8Array<ArrayBuffer>;
    const isRoomy = whole.length > 1.25 * size + 4096;
    const bytes = isRoomy ? whole.slice(0, size) : whole.fill(0, size).subarray(0, size);
    const offsets = this.offsets.slice(0, this.count + 1);
    this.expectedSize = Math.min(size + (size >> 4) + 256, LARGEST_COLUMN);
    this.bytes = NO_BYTES;
    this.count = 0;
    return { bytes, offsets };
  }
}
