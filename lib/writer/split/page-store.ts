import { allocate } from '../../core/bytes.js';

/** Sixteen pages are exactly the content of a BGZF block. */
export const PAGE_SIZE = 4080;
/** The most that `stage` takes. */
export const STAGE_SIZE = 128 * 1024;
/** The most that a chain may hold. */
export const LARGEST_PIECE = 128 * PAGE_SIZE;
const FIRST_PAGE_AT = STAGE_SIZE + LARGEST_PIECE;
const NONE = -1;

/** The bytes that wait for one output, in a list of pages. */
export class Chain {
  size = 0;
  firstPage = NONE;
  lastPage = NONE;
  /** Where the next byte goes, and how many more fit in that page. */
  at = 0;
  room = 0;
}

/**
 * A fixed amount of memory that many outputs share. Incoming bytes, pages and outgoing pieces lie in one array, as
 * `copyWithin` is the only copy that allocates nothing. Freed pages are used first, so the system never has to
 * provide more than were needed at once.
 */
export class PageStore {
  readonly pageCount: number;
  readonly #bytes: Uint8Array;
  /** For each page, the next of its chain or of the free ones. */
  readonly #next: Int32Array;
  #firstFree = NONE;
  #untouched = 0;

  constructor(size: number) {
    this.pageCount = Math.floor(size / PAGE_SIZE);
    this.#bytes = allocate(FIRST_PAGE_AT + this.pageCount * PAGE_SIZE);
    this.#next = new Int32Array(this.pageCount);
  }

  /** Makes `bytes` the source of `fill`. */
  stage(bytes: Uint8Array): void {
    this.#bytes.set(bytes);
  }

  /** Gives `chain` another page. Returns false if none is free. */
  extend(chain: Chain): boolean {
    let page = this.#firstFree;
    if (page !== NONE) this.#firstFree = this.#next[page];
    else if (this.#untouched < this.pageCount) page = this.#untouched++;
    else return false;
    if (chain.lastPage === NONE) chain.firstPage = page;
    else this.#next[chain.lastPage] = page;
    chain.lastPage = page;
    chain.at = FIRST_PAGE_AT + page * PAGE_SIZE;
    chain.room = PAGE_SIZE;
    return true;
  }

  /** Adds `count` staged bytes from `start` on, for which the chain must have room. */
  fill(chain: Chain, start: number, count: number): void {
    this.#bytes.copyWithin(chain.at, start, start + count);
    chain.at += count;
    chain.room -= count;
    chain.size += count;
  }

  /** Empties `chain`, and gives its bytes. Borrowed: valid until the next call. */
  take(chain: Chain): Uint8Array {
    const { size, firstPage, lastPage } = chain;
    for (let page = firstPage, done = 0; done < size; page = this.#next[page], done += PAGE_SIZE) {
      const start = FIRST_PAGE_AT + page * PAGE_SIZE;
      this.#bytes.copyWithin(STAGE_SIZE + done, start, start + Math.min(PAGE_SIZE, size - done));
    }
    if (lastPage !== NONE) {
      this.#next[lastPage] = this.#firstFree;
      this.#firstFree = firstPage;
    }
    chain.firstPage = chain.lastPage = NONE;
    chain.size = chain.room = 0;
    return this.#bytes.subarray(STAGE_SIZE, STAGE_SIZE + size);
  }
}
