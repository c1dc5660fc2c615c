import { PageStore, STAGE_SIZE } from './page-store.js';
import type { Part, Parts } from './parts.js';

/**
 * Deals one encoder's text out to the parts that its records are for. The encoder passes text on later, and cut
 * anywhere, so whose it is gets noted by position.
 */
export class Distributor {
  readonly #store: PageStore;
  /** The text from `#starts[index]` on is for `#owners[index]`, up to the next start. */
  readonly #starts: number[] = [];
  readonly #owners: Part[] = [];
  #count = 0;
  /** How much text has been dealt out. */
  #position = 0;
  /** The part that was last made to give up its pages. */
  #hand = 0;

  constructor(
    private readonly parts: Parts,
    memory: number,
  ) {
    this.#store = new PageStore(memory);
  }

  /** Says that the encoder's text from `position` on is for `part`. */
  direct(part: Part, position: number): void {
    // A refused record has left no text.
    if (this.#count > 0 && this.#starts[this.#count - 1] === position) this.#count--;
    this.#starts[this.#count] = position;
    this.#owners[this.#count++] = part;
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += STAGE_SIZE) this.#deal(bytes.subarray(at, at + STAGE_SIZE));
  }

  flush(): void {
    for (const part of this.parts.all) if (part.size > 0) this.#send(part);
  }

  #deal(bytes: Uint8Array): void {
    const starts = this.#starts;
    const owners = this.#owners;
    const count = this.#count;
    const base = this.#position;
    this.#store.stage(bytes);
    let index = 0;
    let at = 0;
    for (; index + 1 < count && starts[index + 1] - base <= bytes.length; index++) {
      const end = (starts[index + 1] - base) | 0;
      this.#add(owners[index], at, end);
      at = end;
    }
    this.#add(owners[index], at, bytes.length);
    starts.copyWithin(0, index, count);
    owners.copyWithin(0, index, count);
    this.#count = count - index;
    this.#position += bytes.length;
  }

  #add(part: Part, start: number, end: number): void {
    const store = this.#store;
    for (let at = start; at < end; ) {
      if (part.room === 0) this.#makeRoom(part);
      const next = Math.min(end, at + part.room);
      store.fill(part, at, next);
      at = next;
    }
  }

  #makeRoom(part: Part): void {
    if (part.size === part.pieceSize) this.#send(part);
    while (!this.#store.extend(part)) this.#send(this.#nextLarge());
  }

  /**
   * A part with at least its share of the pages, of which there is one when none is free. Going round, rather than
   * emptying all at once, lets each grow to about twice its share, and larger pieces compress better.
   */
  #nextLarge(): Part {
    const { all } = this.parts;
    const share = this.#store.pageCount / all.length;
    do this.#hand = (this.#hand + 1) % all.length;
    while (all[this.#hand].pages < share);
    return all[this.#hand];
  }

  #send(part: Part): void {
    this.parts.send(part, this.#store.take(part));
  }
}
