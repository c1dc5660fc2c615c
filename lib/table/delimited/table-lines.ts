import type { BufferedReader } from '../../buffer/buffered-reader.js';
import type { Feed } from '../../buffer/feed.js';
import { decodeText } from '../../core/text.js';
import { type END, type Items, Iteration, type WAIT } from '../../reader/iteration.js';
import { LineEngine } from '../../reader/line-engine.js';
import type { TableRows } from '../table-rows.js';

/** The reader that has scanned ahead of its current row. */
export interface RowSource {
  readonly cursor: TableRows;
  /** Leaves the window just after the current row. */
  rewind(): void;
  close(): void;
}

/** The lines under a table. Each method first takes over the position of the reader's current row. */
export class TableLines extends LineEngine {
  constructor(
    feed: Feed,
    private readonly reader: RowSource,
  ) {
    super(feed);
  }

  private adoptLastRow(): void {
    const { cursor } = this.reader;
    cursor.noteLast();
    if (cursor.lastLine <= this.lineNumber) return;
    this.lineNumber = cursor.lastLine;
    this.linePosition = cursor.lastPosition;
  }

  /** Before a call that may refill, which ends the view's life. */
  private takeOver(): void {
    this.reader.rewind();
    this.reader.cursor.clear();
  }

  override get buffer(): BufferedReader {
    this.reader.rewind();
    return super.buffer;
  }

  override pollLine(mayDefer: boolean): Uint8Array | typeof END | typeof WAIT {
    this.takeOver();
    return super.pollLine(mayDefer);
  }

  override nextLine(): Uint8Array | null {
    this.takeOver();
    return super.nextLine();
  }

  override hasMore(): boolean {
    this.reader.rewind();
    if (this.feed.window.available === 0) this.takeOver();
    return super.hasMore();
  }

  override nextCompleteLine(): Uint8Array {
    this.takeOver();
    return super.nextCompleteLine();
  }

  override consumeLineScalar(): Uint8Array {
    this.takeOver();
    return super.consumeLineScalar();
  }

  override peek(count: number): Uint8Array {
    this.reader.rewind();
    return super.peek(count);
  }

  override readExact(count: number): Uint8Array {
    this.takeOver();
    return super.readExact(count);
  }

  override getLineNumber(): number {
    this.adoptLastRow();
    return super.getLineNumber();
  }

  override getFilePosition(): number {
    this.adoptLastRow();
    return super.getFilePosition();
  }

  override streamPosition(): number {
    this.reader.rewind();
    return super.streamPosition();
  }

  override bufferPosition(): number {
    this.reader.rewind();
    return super.bufferPosition();
  }

  override strings(): Items<string> {
    return new Iteration<string>(this, (mayDefer) => {
      const line = this.pollLine(mayDefer);
      if (typeof line === 'symbol') return line;
      return decodeText(this.feed.window.bytes, line.byteOffset, line.byteOffset + line.length);
    });
  }

  override close(): void {
    this.reader.close();
    super.close();
  }
}
