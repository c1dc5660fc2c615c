import type { FaiRecord } from '../table/fai-parser.js';
import type { IndexOptions } from './index-files.js';
import { RegionReader } from './region-reader.js';

/**
 * Regions of a FASTA, FASTQ or fastxpp file, plain or BGZF. Positions count from 0, and the end is excluded.
 * A missing index is built and saved, or kept in memory where the folder is read-only.
 */
export class IndexedFasta {
  /** The index, by id, in the file's order. */
  readonly entries: ReadonlyMap<string, Readonly<FaiRecord>>;
  readonly #reader: RegionReader;

  constructor(file: string | URL, options: IndexOptions = {}) {
    this.#reader = new RegionReader(file, options);
    this.entries = this.#reader.names.entries;
  }

  /** The bases from `start` up to `end`; by default all. A range outside the sequence throws `RangeError`. */
  fetch(name: string, start = 0, end?: number): string {
    return this.#reader.fetch(name, start, end);
  }

  /** The same as owned bytes. */
  fetchBytes(name: string, start = 0, end?: number): Uint8Array {
    return this.#reader.fetchBytes(name, start, end);
  }

  /** The quality characters of those bases. Undefined for FASTA. */
  fetchQuality(name: string, start = 0, end?: number): string | undefined {
    return this.#reader.fetchQuality(name, start, end);
  }

  /** Releases the file. May be called again. */
  close(): void {
    this.#reader.close();
  }

  /** Closes the file at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}
