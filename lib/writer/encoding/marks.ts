import { MARK_SIZE } from '../../backend/edit-kernels.js';

const NO_ENTRIES = /* @__PURE__ */ new Int32Array(0);

/** Rows that are still to be copied, as `copyRows` takes them. The output's size bounds their count. */
export class Marks {
  entries = NO_ENTRIES;
  size = 0;

  add(row: number, headerStart: number, to: number): void {
    const { size } = this;
    const entries = size < this.entries.length ? this.entries : this.grow();
    entries[size] = row;
    entries[size + 1] = headerStart;
    entries[size + 2] = to;
    this.size = size + MARK_SIZE;
  }

  private grow(): Int32Array {
    const entries = new Int32Array(2 * this.size + 4 * MARK_SIZE);
    entries.set(this.entries);
    this.entries = entries;
    return entries;
  }
}
