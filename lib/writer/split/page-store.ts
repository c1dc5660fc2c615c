import { PIECE_SIZES } from '../../codec/piece-encoder.js';
import { allocate } from '../../core/bytes.js';

/** The content of a BGZF block, which is exactly sixteen pages. */
export const BLOCK_SIZE = PIECE_SIZES.bgzf;
export const PAGE_SIZE = BLOCK_SIZE / 16;
/** The most that a chain may hold. */
export const LARGEST_PIECE = 8 * BLOCK_SIZE;
/** The most that `stage` takes. */
export const STAGE_SIZE = 128 * 1024;
const FIRST_PAGE_AT = STAGE_SIZE + LARGEST_PIECE;
/** How much of the memory is for blocks of one output's own. */
const BLOCKS_SHARE = 1 / 4;
const NONE = -1;

/** The bytes that wait for one output: in a block of its own, or in a list of pages. */
export class Chain {
  size = 0;
  /** Where its block starts, if it has one. */
  block = NONE;
  pages = 0;
  firstPage = NONE;
  lastPage = NONE;
  /** Where the next byte goes, and how many more fit there. */
  at = 0;
  room = 0;

  /** It is emptied at `pieceSize` bytes, a number of whole pages. */
  constructor(readonly pieceSize: number) {}
}

/**
 * A fixed amount of memory that many outputs share. The first few hundred get a block each, which needs no joining.
 * Freed pages are used first, so the system never has to provide more than were needed at once.
 */
export class PageStore {
  readonly pageCount: number;
  /** Incoming bytes, a joined piece, the pages and the blocks. Only a copy within one array allocates nothing. */
  readonly #bytes: Uint8Array;
  /** For each page, the next of its chain or of the free ones. */
  readonly #next: Int32Array;
  #firstFree = NONE;
  #untouched = 0;
  #nextBlock: number;

  constructor(size: number) {
    const blockCount = Math.floor((BLOCKS_SHARE * size) / BLOCK_SIZE);
    this.pageCount = Math.floor((size - blockCount * BLOCK_SIZE) / PAGE_SIZE);
    this.#nextBlock = FIRST_PAGE_AT + this.pageCount * PAGE_SIZE;
    this.#bytes = allocate(this.#nextBlock + blockCount * BLOCK_SIZE);
    this.#next = new Int32Array(this.pageCount);
  }

  /** Makes `bytes` the source of `fill`. */
  stage(bytes: Uint8Array): void {
    this.#bytes.set(bytes);
  }

  /** Gives `chain` more room. Returns false if no page is free. */
  extend(chain: Chain): boolean {
    // Blocks are never given back, so a chain that finds one has had no pages.
    if (chain.block === NONE && chain.pieceSize === BLOCK_SIZE && this.#nextBlock < this.#bytes.length) {
      chain.block = this.#nextBlock;
      this.#nextBlock += BLOCK_SIZE;
    }
    if (chain.block !== NONE) {
      chain.at = chain.block;
      chain.room = BLOCK_SIZE;
      return true;
    }
    let page = this.#firstFree;
    if (page !== NONE) this.#firstFree = this.#next[page];
    else if (this.#untouched < this.pageCount) page = this.#untouched++;
    else return false;
    if (chain.pages++ === 0) chain.firstPage = page;
    else this.#next[chain.lastPage] = page;
    chain.lastPage = page;
    chain.at = FIRST_PAGE_AT + page * PAGE_SIZE;
    chain.room = PAGE_SIZE;
    return true;
  }

  /** Adds the staged bytes from `start` to `end`, for which the chain must have room. */
  fill(chain: Chain, start: number, end: number): void {
    this.#bytes.copyWithin(chain.at, start, end);
    chain.at += end - start;
    chain.room -= end - start;
    chain.size += end - start;
  }

  /** Empties `chain`, and gives its bytes. Borrowed: valid until the store is next used. */
  take(chain: Chain): Uint8Array {
    const { size, block, pages, firstPage, lastPage } = chain;
    chain.size = chain.room = chain.pages = 0;
    if (block !== NONE) return this.#bytes.subarray(block, block + size);
    for (let page = firstPage, done = 0; done < size; page = this.#next[page], done += PAGE_SIZE) {
      const start = FIRST_PAGE_AT + page * PAGE_SIZE;
      this.#bytes.copyWithin(STAGE_SIZE + done, start, start + Math.min(PAGE_SIZE, size - done));
    }
    if (pages > 0) {
      this.#next[lastPage] = this.#firstFree;
      this.#firstFree = firstPage;
    }
    return this.#bytes.subarray(STAGE_SIZE, STAGE_SIZE + size);
  }
}
