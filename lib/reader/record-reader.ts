import { EOFError } from '../core/errors.js';
import { END, type Items } from './iteration.js';
import type { RecordEngine, RecordView } from './record-engine.js';

/** What every reader of records has: loops over views and records, and closing. */
export class RecordReader<View extends RecordView<Owned>, Owned> {
  readonly #engine: RecordEngine<View, Owned>;

  constructor(engine: RecordEngine<View, Owned>) {
    this.#engine = engine;
    engine.owner = this;
  }

  /** Whether there is another record. It may refill, which ends a view's life, and it throws a fault that is next. */
  hasMore(): boolean {
    return this.#engine.hasMore();
  }

  /** The next record as a view, valid until the reader advances. Throws `EOFError` at the end. */
  nextView(): View {
    if (this.#engine.step(false) === END) throw new EOFError('there are no more records');
    return this.#engine.view;
  }

  /** The next record, safe to keep. Throws `EOFError` at the end. */
  nextRecord(): Owned {
    if (this.#engine.poll(false) === END) throw new EOFError('there are no more records');
    return this.#engine.takeRecord();
  }

  /** The fast path: one reused view, valid until the next step. */
  views(): Items<View> {
    return this.#engine.views();
  }

  /** Records that are safe to keep. */
  records(): Items<Owned> {
    return this.#engine.records();
  }

  /** Releases the input. The end, an error and leaving a loop early do so too. May be called again. */
  close(): void {
    this.#engine.close();
  }

  /** Closes the reader at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}

/** A reader whose loops give records. */
export class Parser<View extends RecordView<Owned>, Owned> extends RecordReader<View, Owned> {
  /** The records, safe to keep. */
  [Symbol.iterator](): Iterator<Owned, undefined> {
    return this.records();
  }

  /** The records, safe to keep, without blocking the event loop. */
  [Symbol.asyncIterator](): AsyncIterator<Owned, undefined> {
    return this.records()[Symbol.asyncIterator]();
  }
}
