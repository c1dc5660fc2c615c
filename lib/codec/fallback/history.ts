import { allocate, copyBytes, NO_BYTES } from '../../core/bytes.js';

/** The last `size` bytes of an output, which its matches may copy. They end at `bytes[end]`. */
export class History {
  bytes = NO_BYTES;
  end = 0;

  constructor(private readonly size: number) {}

  /** Borrowed: valid until the next `append`. */
  get recent(): Uint8Array {
    return this.bytes.subarray(Math.max(0, this.end - this.size), this.end);
  }

  /** Takes time in proportion to `content`, on average: there is always room for as much as was last moved. */
  append(content: Uint8Array): void {
    if (content.length >= this.size) this.end = 0;
    const added = content.subarray(Math.max(0, content.length - this.size));
    if (this.end + added.length > this.bytes.length) {
      const kept = this.recent;
      const wanted = Math.min(2 * (kept.length + added.length), 2 * this.size);
      if (wanted > this.bytes.length) this.bytes = allocate(wanted);
      this.end = copyBytes(kept, 0, kept.length, this.bytes, 0);
    }
    this.end += copyBytes(added, 0, added.length, this.bytes, this.end);
  }
}
