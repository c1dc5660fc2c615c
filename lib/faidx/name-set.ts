import { allocate, concatBytes, SPACE, sameBytes } from '../core/bytes.js';

/**
 * The names seen so far, as bytes. A `Set` of strings would take several times the memory, and holds too few for
 * a FASTQ file.
 */
export class NameSet {
  /** Each name, followed by a space, which no name has. */
  private names = allocate(4096);
  private size = 1;
  /** Where each name starts, by open addressing. 0 is free. */
  private slots = new Uint32Array(256);
  private count = 0;

  /** Returns false if the name was there already. */
  add(name: Uint8Array): boolean {
    const start = this.size;
    const end = start + name.length;
    if (end >= this.names.length)
      this.names = concatBytes([this.names, new Uint8Array(Math.ceil(1.5 * end) + 1 - this.names.length)]);
    this.names.set(name, start);
    this.names[end] = SPACE;
    if (!this.place(start)) return false;
    this.size = end + 1;
    if (2 * ++this.count > this.slots.length) this.grow();
    return true;
  }

  private place(start: number): boolean {
    const { names, slots } = this;
    let hash = 0x811c9dc5;
    let end = start;
    for (; names[end] !== SPACE; end++) hash = Math.imul(hash ^ names[end], 0x01000193);
    const mask = slots.length - 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (sameBytes(names, start, names, slots[slot], end + 1 - start)) return false;
    }
    slots[slot] = start;
    return true;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Uint32Array(2 * old.length);
    for (const start of old) if (start !== 0) this.place(start);
  }
}
