import { ROW_LINE, ROW_START } from '../backend/sequence-kernels.js';
import type { Feed } from '../buffer/feed.js';
import { unplacedFault } from '../buffer/places.js';
import { detachedError } from '../buffer/window.js';
import { NO_BYTES } from '../core/bytes.js';
import { type ParseError, SeqlaneError } from '../core/errors.js';
import { host } from '../core/host.js';
import { asciiText, decodeText } from '../core/text.js';

export const NO_ROW = -1;
/** A byte of Windows-1252 can take this many in UTF-8. */
export const MOST_EXPANSION = 3;

/** A position in a run of rows that are ready to be delivered. Loops touch nothing else between two scans. */
export abstract class Cursor {
  /** The row that the view shows, or `NO_ROW`. Like `next` and `end`, it is an index into the table. */
  at = NO_ROW;
  next = 0;
  end = 0;
  stride = 1;

  step(): void {
    this.at = this.next;
    this.next += this.stride;
  }

  /** How many rows are still to be delivered. */
  get remaining(): number {
    return (this.end - this.next) / this.stride;
  }

  /** At most how many bytes the text of all the rows takes as UTF-8. It costs no pass over them. */
  abstract mostBytes(): number;
  /** The same, and closer, for the row that is `index` after the next. */
  abstract mostBytesOf(index: number): number;
  /** Gives a failed allocation the place of `row`. Any other error stays as it is. */
  abstract placed(error: unknown, row: number): unknown;

  /** Ends the view's life and drops the rows. */
  clear(): void {
    this.at = NO_ROW;
    this.next = this.end = 0;
  }
}

function staleError(): SeqlaneError {
  const message =
    'this view is no longer valid, as its reader has moved on or closed; use records() for what you keep';
  return new SeqlaneError('STALE_VIEW', message);
}

/** The rows of one scan, and the bytes that they point into. */
export class Rows extends Cursor {
  table: Int32Array = new Int32Array(0);
  bytes: Uint8Array = NO_BYTES;
  /** The memory of `bytes`, which starts with it. Asking a typed array for it is slow. */
  memory: ArrayBufferLike = NO_BYTES.buffer;
  /** The rows lie in `bytes[from, to)`. */
  from = 0;
  to = 0;
  /** Where `bytes[0]`, the first row's line and its record stand in the input. */
  origin = 0;
  linesBefore = 0;
  recordsBefore = 0;
  /** Whether `bytes[from, to)` is ASCII, once someone has asked. */
  protected ascii: boolean | undefined = undefined;

  constructor(readonly feed: Feed) {
    super();
  }

  /** The row that the view shows. */
  current(): number {
    if (this.at === NO_ROW) throw staleError();
    return this.at;
  }

  /** Takes the first `count` rows of the table, and consumes the window up to where the row after them starts. */
  load(count: number): void {
    const { feed, table } = this;
    const { window } = feed;
    this.point(window.bytes, window.start, table[count * this.stride + ROW_START]);
    this.origin = window.origin;
    this.linesBefore = feed.line;
    this.at = NO_ROW;
    this.next = 0;
    this.end = count * this.stride;
    window.start = this.to;
    feed.line += table[this.end + ROW_LINE];
  }

  protected point(bytes: Uint8Array, from: number, to: number): void {
    if (bytes !== this.bytes) this.memory = bytes.buffer;
    this.bytes = bytes;
    this.from = from;
    this.to = to;
    this.ascii = undefined;
  }

  /** Lets the memory go. */
  release(): void {
    this.clear();
    this.point(NO_BYTES, 0, 0);
  }

  /** One check for the whole scan lets every string in it be made by plain copy. */
  isAscii(): boolean {
    if (this.bytes.length === 0) throw detachedError();
    this.ascii ??= host.isAscii(new Uint8Array(this.memory, this.from, this.to - this.from));
    return this.ascii;
  }

  /** A string that holds on to nothing else. */
  text(start: number, end: number): string {
    return this.isAscii() ? asciiText(this.bytes, start, end) : this.decode(this.bytes, start, end);
  }

  /** `decodeText`, which may need memory of its own, with the row's place on a failure. */
  decode(bytes: Uint8Array, start: number, end: number): string {
    try {
      return decodeText(bytes, start, end);
    } catch (error) {
      throw this.placed(error, this.at === NO_ROW ? this.next : this.at);
    }
  }

  mostBytes(): number {
    return MOST_EXPANSION * (this.to - this.from);
  }

  mostBytesOf(index: number): number {
    const start = this.next + index * this.stride + ROW_START;
    return (this.isAscii() ? 1 : MOST_EXPANSION) * (this.table[start + this.stride] - this.table[start]);
  }

  placed(error: unknown, row: number): unknown {
    const fault = unplacedFault(error);
    return fault ? this.fault(row, fault.code, fault.message) : error;
  }

  /** Borrowed: valid until the reader advances. */
  span(start: number, end: number): Uint8Array {
    return new Uint8Array(this.memory, start, end - start);
  }

  /** The number of the record in `row`, from 1. */
  recordNumber(row: number): number {
    return this.recordsBefore + row / this.stride + 1;
  }

  /** An error at the first line of `row`. */
  fault(row: number, code: string, reason: string): ParseError {
    const offset = this.origin + this.table[row + ROW_START];
    return this.feed.places.fault(
      code,
      reason,
      offset,
      this.linesBefore + this.table[row + ROW_LINE],
      this.recordNumber(row),
    );
  }
}
