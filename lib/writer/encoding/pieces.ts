import { type EditKernels, PIECE_ENTRIES } from '../../backend/edit-kernels.js';

const NO_ENTRIES = new Int32Array(0);

/** Lines that are still to be copied from one buffer to another. The other's size bounds their count. */
export class Pieces {
  private entries = NO_ENTRIES;
  private size = 0;

  /** Returns where the line ends in the target, after its LF. */
  add(start: number, end: number, to: number): number {
    const { size } = this;
    if (size === this.entries.length) this.grow();
    const { entries } = this;
    entries[size] = start;
    entries[size + 1] = end - start;
    entries[size + 2] = to;
    this.size = size + PIECE_ENTRIES;
    return to + end - start + 1;
  }

  /** Makes the last piece longer. */
  extend(length: number): void {
    this.entries[this.size - 2] += length;
  }

  /** Copies and forgets them. False if the source was transferred. */
  copy(kernels: EditKernels, source: Uint8Array, target: Uint8Array): boolean {
    const { size } = this;
    this.size = 0;
    if (size > 0 && source.length > 0) kernels.copyPieces(source, this.entries, size, target);
    return size === 0 || source.length > 0;
  }

  private grow(): void {
    const entries = new Int32Array(2 * this.size + 4 * PIECE_ENTRIES);
    entries.set(this.entries);
    this.entries = entries;
  }
}
