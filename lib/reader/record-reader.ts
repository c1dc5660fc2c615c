import { EOFError, SeqlaneError } from '../errors.js';
import { streamError } from '../io/feed.js';
import { DONE, END, type Items, Iteration, type WAIT } from './iteration.js';
import { outOfLine } from './out-of-line.js';
import type { Cursor } from './rows.js';

/** Rows are ready. */
export const READY = Symbol('ready');
export type Poll = typeof READY | typeof END | typeof WAIT;

/** What every view can do. */
export interface RecordView<Owned> {
  /** An owned copy, which is safe to keep. */
  toRecord(): Owned;
}

/** Written by hand, with one result object: a generator's step would cost as much as scanning the record. */
class ViewIteration<View extends RecordView<Owned>, Owned> extends Iteration<View> {
  private readonly cursor: Cursor;
  private readonly result: IteratorYieldResult<View>;
  private readonly refill: () => Poll;

  constructor(reader: RecordReader<View, Owned>) {
    super(reader, (mayDefer) => {
      const poll = reader.step(mayDefer);
      return poll === READY ? reader.view : poll;
    });
    this.cursor = reader.cursor;
    this.result = { value: reader.view, done: false };
    this.refill = outOfLine(() => reader.poll(false));
  }

  override next(): IteratorResult<View, undefined> {
    const { cursor } = this;
    if (cursor.next >= cursor.end && this.refill() === END) return DONE;
    cursor.step();
    return this.result;
  }
}

class RecordIteration<Owned> extends Iteration<Owned> {
  private readonly refill: () => Poll;

  constructor(private readonly reader: RecordReader<RecordView<Owned>, Owned>) {
    super(reader, (mayDefer) => {
      const poll = reader.poll(mayDefer);
      return poll === READY ? reader.takeRecord() : poll;
    });
    this.refill = outOfLine(() => reader.poll(false));
  }

  override next(): IteratorResult<Owned, undefined> {
    const { reader } = this;
    const done = reader.cursor.next >= reader.cursor.end && this.refill() === END;
    // With one place that makes the result, the compiler need not allocate it.
    return { value: done ? undefined : reader.takeRecord(), done } as IteratorResult<Owned, undefined>;
  }
}

/** What every reader of records has: loops of both kinds over views and records, and closing. */
export abstract class RecordReader<View extends RecordView<Owned>, Owned> {
  /** @internal */
  abstract readonly cursor: Cursor;
  /** @internal The one view, which shows the cursor's row. */
  abstract readonly view: View;
  /** @internal */
  abstract readonly isStream: boolean;
  private state: 'open' | 'ended' | 'closed' | 'failed' = 'open';
  private failure: unknown;

  /** @internal Loads the cursor with at least one row. Returns `WAIT` only if `mayDefer`. */
  protected abstract load(mayDefer: boolean): Poll;
  /** @internal Releases the input and the buffers. */
  protected abstract release(): void;
  /** @internal */
  abstract wait(): Promise<void>;

  /** @internal The cursor's row as a record, for a loop that takes every row. */
  protected makeRecord(): Owned {
    return this.view.toRecord();
  }

  /** @internal Sees to it that the cursor has a row to deliver. After a failure it throws the same again. */
  poll(mayDefer: boolean): Poll {
    if (this.cursor.next < this.cursor.end) return READY;
    if (this.state === 'ended') return END;
    if (this.state === 'failed') throw this.failure;
    if (this.state === 'closed') throw new SeqlaneError('CLOSED', 'the reader is closed');
    if (this.isStream && !mayDefer) throw streamError();
    this.cursor.clear();
    try {
      const poll = this.load(mayDefer);
      if (this.state === 'open') {
        if (poll === END) this.finish('ended');
        return poll;
      }
    } catch (error) {
      this.fail(error);
    }
    // It failed, or a callback closed it while it was loading.
    this.cursor.clear();
    return this.poll(mayDefer);
  }

  /** @internal Moves the view to the next row. */
  step(mayDefer: boolean): Poll {
    const poll = this.poll(mayDefer);
    if (poll === READY) this.cursor.step();
    return poll;
  }

  /** @internal Closes the reader for good, and returns the error to throw. */
  fail(error: unknown): unknown {
    if (this.state === 'open') {
      this.failure = error;
      this.finish('failed');
    }
    return error;
  }

  private finish(state: 'ended' | 'closed' | 'failed'): void {
    this.state = state;
    this.cursor.clear();
    this.release();
  }

  /** @internal The next row, which is ready, as a record. */
  takeRecord(): Owned {
    this.cursor.step();
    try {
      return this.makeRecord();
    } catch (error) {
      throw this.fail(error);
    }
  }

  /** Whether there is another record. It may refill, which ends a view's life, and it throws a fault that is next. */
  hasMore(): boolean {
    return this.state !== 'closed' && this.poll(false) === READY;
  }

  /** The next record as a view, valid until the reader advances. Throws `EOFError` at the end. */
  nextView(): View {
    if (this.step(false) === END) throw new EOFError('there are no more records');
    return this.view;
  }

  /** The next record, safe to keep. Throws `EOFError` at the end. */
  nextRecord(): Owned {
    if (this.poll(false) === END) throw new EOFError('there are no more records');
    return this.takeRecord();
  }

  /** The fast path: one reused view, valid until the next step. */
  views(): Items<View> {
    return new ViewIteration<View, Owned>(this);
  }

  /** Records that are safe to keep. */
  records(): Items<Owned> {
    return new RecordIteration<Owned>(this);
  }

  /** Releases the input. The end, an error and leaving a loop early do so too. May be called again. */
  close(): void {
    if (this.state === 'open') this.finish('closed');
  }

  /** Closes the reader at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}
