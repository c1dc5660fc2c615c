import { ID } from '../../backend/sequence-kernels.js';
import { progressOf } from '../../buffer/progress.js';
import { sameBytes } from '../../core/bytes.js';
import { SeqlaneError } from '../../core/errors.js';
import { decodeText } from '../../core/text.js';
import { type BatchOptions, batchesOf, batchSize } from '../../reader/batching.js';
import { END, type Items, WAIT } from '../../reader/iteration.js';
import { type Poll, READY, RecordEngine } from '../../reader/record-engine.js';
import { Cursor, NO_ROW } from '../../reader/scanned-rows.js';
import type { Input } from '../../source/input.js';
import { type SequenceBatch, SequenceBatchBuilder } from '../batch.js';
import { type FastxOptions, fastxEngine } from '../dialects.js';
import type { SequenceRecord } from '../record.js';
import { RecordMaker } from '../record-maker.js';
import type { SequenceEngine } from '../sequence-engine.js';
import { SequenceRows } from '../sequence-rows.js';
import { RowView, type SequenceView } from '../view.js';

/** The options of a `PairedParser`. */
export interface PairedOptions extends FastxOptions {
  /** Requires mates' ids to match, apart from endings of /1 and /2 or .1 and .2. Default: true. */
  checkIds?: boolean;
}

/** Two mates, safe to keep. */
export interface PairRecord {
  first: SequenceRecord;
  second: SequenceRecord;
}

/** The current two mates, valid until the reader advances. */
export interface PairView {
  readonly first: SequenceView;
  readonly second: SequenceView;
  /** An owned copy. */
  toRecord(): PairRecord;
}

/** Pairs as two batches of the same `count`. */
export interface PairBatch {
  count: number;
  first: SequenceBatch;
  second: SequenceBatch;
}

/** Counts pairs, and keeps both mates' rows in step. */
class PairCursor extends Cursor {
  constructor(
    readonly first: SequenceRows,
    readonly second: SequenceRows,
  ) {
    super();
  }

  override step(): void {
    this.at = this.next++;
    this.first.step();
    this.second.step();
  }

  override clear(): void {
    super.clear();
    this.first.at = this.second.at = NO_ROW;
  }
}

const SLASH = 0x2f;
const DOT = 0x2e;

function areMates(first: SequenceRows, firstRow: number, second: SequenceRows, secondRow: number): boolean {
  const one = first.splitNames()[firstRow + ID];
  const other = second.splitNames()[secondRow + ID];
  const length = first.splitNames()[firstRow + ID + 1] - one;
  if (length !== second.splitNames()[secondRow + ID + 1] - other) return false;
  if (!sameBytes(first.bytes, one, second.bytes, other, length - 1)) return false;
  const last = first.bytes[one + length - 1];
  const otherLast = second.bytes[other + length - 1];
  if (length === 0 || last === otherLast) return true;
  const areOneAndTwo = Math.min(last, otherLast) === 0x31 && Math.max(last, otherLast) === 0x32;
  const separator = first.bytes[one + length - 2];
  return length > 1 && areOneAndTwo && (separator === SLASH || separator === DOT);
}

function idOf(rows: SequenceRows, row: number): string {
  const names = rows.splitNames();
  return decodeText(rows.bytes, names[row + ID], Math.min(names[row + ID + 1], names[row + ID] + 200));
}

/** The machinery of a `PairedParser`. */
export class PairedEngine extends RecordEngine<PairView, PairRecord> {
  readonly cursor: PairCursor;
  readonly view: PairView;
  readonly isStream: boolean;
  private readonly parsers: SequenceEngine[] = [];
  private readonly makers: RecordMaker[];
  private readonly checkIds: boolean;
  /** An interleaved first mate that was the last of its scan, copied to outlive the next one. */
  private readonly held: SequenceRows;
  private waitingFor: SequenceEngine | undefined;

  constructor(inputs: readonly [Input, Input] | Input, options: PairedOptions) {
    super();
    const list = (Array.isArray(inputs) ? inputs : [inputs]) as Input[];
    if (Array.isArray(inputs) && list.length !== 2)
      throw new TypeError('give two inputs, or one interleaved input');
    if (options?.shard) {
      throw new SeqlaneError(
        'CANNOT_SHARD',
        "pairs can't be read in shards: a cut could not keep the mates together",
      );
    }
    const isSummed = typeof options?.onProgress === 'function' && list.length === 2;
    const each = isSummed
      ? {
          ...options,
          onProgress: () => options.onProgress?.(progressOf(this.parsers.map(({ feed }) => feed.origin))),
        }
      : options;
    try {
      for (const input of list) this.parsers.push(fastxEngine(input, each));
    } catch (error) {
      this.parsers[0]?.close();
      throw error;
    }
    const rowsOf = (index: number) => {
      const { feed, scheme } = this.parsers[index % list.length].cursor;
      return new SequenceRows(feed, scheme);
    };
    this.cursor = new PairCursor(rowsOf(0), rowsOf(1));
    this.held = rowsOf(0);
    this.makers = [new RecordMaker(this.cursor.first), new RecordMaker(this.cursor.second)];
    const first = new RowView(this.cursor.first);
    const second = new RowView(this.cursor.second);
    this.view = { first, second, toRecord: () => ({ first: first.toRecord(), second: second.toRecord() }) };
    this.isStream = this.parsers.some((parser) => parser.isStream);
    this.checkIds = options.checkIds ?? true;
    for (const { feed } of this.parsers) feed.onAbort = () => this.fail(options.signal?.reason);
  }

  batches(options: BatchOptions): Items<PairBatch> {
    const mates = [this.cursor.first, this.cursor.second];
    const [first, second] = mates.map((rows) => new SequenceBatchBuilder(rows));
    return batchesOf(this, batchSize(options), {
      append(offered) {
        const count = second.append(first.append(second.room(offered)));
        for (const rows of mates) rows.next += count * rows.stride;
        return count;
      },
      finish: (count) => ({ count, first: first.finish(count), second: second.finish(count) }),
    });
  }

  protected override makeRecord(): PairRecord {
    return { first: this.makers[0].make(), second: this.makers[1].make() };
  }

  private pollMate(parser: SequenceEngine, mayDefer: boolean): Poll {
    this.waitingFor = parser;
    return parser.poll(mayDefer);
  }

  protected load(mayDefer: boolean): Poll {
    const [one, other] = this.parsers;
    if (!other) return this.loadInterleaved(one, mayDefer);
    const firstPoll = this.pollMate(one, mayDefer);
    const secondPoll = firstPoll === WAIT ? WAIT : this.pollMate(other, mayDefer);
    if (secondPoll === WAIT || (firstPoll === END && secondPoll === END)) return secondPoll;
    if (firstPoll === END) throw this.endedFirst(one, 'first', other.cursor);
    if (secondPoll === END) throw this.endedFirst(other, 'second', one.cursor);
    return this.pair(one.cursor, other.cursor, Math.min(one.cursor.remaining, other.cursor.remaining));
  }

  private loadInterleaved(parser: SequenceEngine, mayDefer: boolean): Poll {
    const { held } = this;
    const rows = parser.cursor;
    for (;;) {
      const poll = this.pollMate(parser, mayDefer);
      if (poll === END && held.remaining > 0) {
        throw held.recordFault(
          held.next,
          'PAIR_MISMATCH',
          'has no mate: the file ends after an odd number of reads',
        );
      }
      if (poll !== READY) return poll;
      if (held.remaining > 0) return this.pair(held, rows, 1);
      if (rows.remaining > 1) return this.pair(rows, rows, rows.remaining >> 1);
      held.copy(rows, rows.next);
      rows.next = rows.end;
    }
  }

  /** Takes up to `count` pairs: as many as are in step. */
  private pair(one: SequenceRows, other: SequenceRows, count: number): Poll {
    const { first, second } = this.cursor;
    const stride = one === other ? 2 * one.stride : one.stride;
    first.borrow(one, one.next, count, stride);
    second.borrow(other, one === other ? one.next + one.stride : other.next, count, stride);
    let paired = this.checkIds ? 0 : count;
    while (
      paired < count &&
      areMates(first, first.next + paired * stride, second, second.next + paired * stride)
    )
      paired++;
    if (paired === 0) {
      const ids = `expected the mate of ${idOf(first, first.next)}, found ${idOf(second, second.next)}`;
      const reason = `mates are out of step: ${ids}; set checkIds to false if their ids are meant to differ`;
      throw second.fault(second.next, 'PAIR_MISMATCH', reason);
    }
    one.next += paired * one.stride;
    other.next += paired * other.stride;
    this.cursor.end = paired;
    return READY;
  }

  private endedFirst(ended: SequenceEngine, which: string, longer: SequenceRows): SeqlaneError {
    const { feed } = ended;
    const record = longer.recordNumber(longer.next);
    const reason =
      `the files have different numbers of reads: the ${which} file ended first, after ${record - 1}, ` +
      `while ${longer.feed.path ?? 'the other'} goes on with ${idOf(longer, longer.next)}`;
    return feed.places.fault(
      'PAIR_MISMATCH',
      reason,
      feed.window.origin + feed.window.start,
      feed.line,
      record,
    );
  }

  async wait(): Promise<void> {
    if (this.waitingFor) await this.waitingFor.wait();
    else await Promise.all(this.parsers.map((parser) => parser.wait()));
  }

  protected release(): void {
    this.waitingFor = undefined;
    for (const rows of [this.cursor.first, this.cursor.second, this.held]) rows.release();
    for (const parser of this.parsers) parser.close();
  }
}
