import { ROW_START } from '../backend/sequence-kernels.js';
import { Feed } from '../buffer/feed.js';
import type { RecordStartTest, ShardedFile } from '../buffer/sharded-file.js';
import { cannotShard, enterShard } from '../buffer/sharding.js';
import type { Place } from '../core/errors.js';
import { PENDING } from '../core/stages.js';
import type { Input } from '../source/input.js';
import type { ReaderOptions } from '../source/reader-options.js';
import { END, isSliceOver, WAIT } from './iteration.js';
import { type Poll, READY, RecordEngine, type RecordView } from './record-engine.js';
import type { Rows } from './scanned-rows.js';

/** The window holds no whole record. */
export const NEEDS_MORE = Symbol('needs more');
export type Scan = typeof READY | typeof END | typeof NEEDS_MORE;

/** A record is scanned again after every read while it is this short, and this many times after that. */
const SHORT_RECORD = 8192;
const EAGER_ATTEMPTS = 16;

/** The base of every format: it owns the input, refills, shards and error positions. A format adds `scan`. */
export abstract class ScanningEngine<View extends RecordView<Owned>, Owned> extends RecordEngine<
  View,
  Owned
> {
  readonly feed: Feed;
  abstract override readonly cursor: Rows;
  readonly isStream: boolean;
  /** How many records of this lane lie before the window's start. */
  protected recordsScanned = 0;
  recordsInEarlierLanes = 0;
  /** Where each lane before the current one ended. */
  readonly laneEnds: Place[] = [];
  /** How many bytes the window must hold before another scan is worth it. */
  private wanted = 0;
  private attempts = 0;
  /** The mean of the last scan in bytes, until the next load. */
  private recordSize = 0;
  /** An error from the input, held back until the records before it are delivered. */
  private inputFailure: { error: unknown } | undefined;

  constructor(input: Input | Feed, options: ReaderOptions) {
    super();
    this.feed = input instanceof Feed ? input : new Feed(input, options, 'records');
    this.isStream = this.feed.isStream;
    this.feed.onAbort = () => this.fail(options.signal?.reason);
  }

  /**
   * Reads from the window's start: loads the cursor with rows, or throws the fault that is first.
   * It may consume what is no record. It is called again after `NEEDS_MORE`, which it may not return once the
   * window has ended.
   */
  protected abstract scan(): Scan;

  /** Where a shard may be cut. */
  protected abstract recordStartTest(): RecordStartTest;

  /** Learns from the file's start what every shard needs, and leaves the window at the first record. */
  protected findFirstRecord(): Scan {
    const scan = this.scan();
    if (scan === READY) this.feed.window.start = this.cursor.table[this.cursor.next + ROW_START];
    return scan;
  }

  /** Throws `CANNOT_SHARD` if the rest of the file forbids shards. */
  protected checkShardable(_file: ShardedFile): void {}

  /** Called when the window has moved to the start of another lane, which is to be read as a file of its own. */
  protected beginLane(): void {}

  get maxCapacity(): number {
    return this.feed.maxCapacity;
  }

  /** Where the window stands, as the place of the next record. */
  get place(): Place {
    const { path, line, window } = this.feed;
    return { path, line: line + 1, record: this.recordsScanned + 1, offset: window.origin + window.start };
  }

  override placed(error: unknown): unknown {
    return this.feed.places.placed(error, this.recordsScanned + 1);
  }

  /** Whether the window can get no more, although the input has not ended. `NEEDS_MORE` is then an error. */
  protected get isStuck(): boolean {
    return this.inputFailure !== undefined || this.feed.window.available >= this.feed.maxCapacity;
  }

  private nextLane(): boolean {
    const { feed, place } = this;
    if (!feed.nextLane()) return false;
    this.laneEnds.push(place);
    this.recordsInEarlierLanes += this.recordsScanned;
    this.recordsScanned = this.wanted = this.attempts = 0;
    this.beginLane();
    return true;
  }

  protected load(mayDefer: boolean): Poll {
    const { feed } = this;
    const { window } = feed;
    feed.options.signal?.throwIfAborted();
    window.checkAttached();
    if (this.isUnfinished() && feed.isReady()) this.wanted = window.available + 1;
    this.recordSize = 0;
    for (;;) {
      if (mayDefer && isSliceOver()) return WAIT;
      if (window.available >= this.wanted || window.hasEnded || this.isStuck) {
        const scan = feed.options.shard && !feed.shard ? this.enterShard() : this.scan();
        if (scan === END && this.inputFailure) throw this.inputFailure.error;
        if (scan === END && feed.lanes?.hasNext && this.nextLane()) continue;
        if (scan !== NEEDS_MORE) return this.deliver(scan);
        this.giveUpIfStuck();
        // Waiting for half as much again keeps the time linear when a huge record comes in small reads.
        const isEager = window.available < SHORT_RECORD || ++this.attempts <= EAGER_ATTEMPTS;
        this.wanted = window.available + (isEager ? 1 : window.available >> 1);
      }
      try {
        if (feed.refill(mayDefer) === PENDING) return WAIT;
      } catch (error) {
        feed.options.signal?.throwIfAborted();
        window.checkAttached();
        this.inputFailure = { error };
      }
    }
  }

  /** Whether what the last scan left is likely the start of a record, and not worth a scan of its own. */
  protected isUnfinished(): boolean {
    const { available, capacity } = this.feed.window;
    return available < Math.max(capacity >> 3, 4 * this.recordSize);
  }

  private deliver(scan: typeof READY | typeof END): Poll {
    const { cursor } = this;
    this.wanted = this.attempts = 0;
    if (scan === READY) this.recordSize = Math.floor((cursor.to - cursor.from) / cursor.remaining);
    cursor.recordsBefore = this.recordsScanned;
    this.recordsScanned += cursor.remaining;
    return scan;
  }

  private giveUpIfStuck(): void {
    const { feed } = this;
    const { window, maxCapacity } = feed;
    const record = this.recordsScanned + 1;
    if (this.inputFailure) throw feed.places.placed(this.inputFailure.error, record);
    if (window.available < maxCapacity) return;
    const reason = `record ${record} does not end within ${maxCapacity} bytes; if it really is that long, raise maxCapacity`;
    throw feed.places.fault('LIMIT_EXCEEDED', reason, window.origin + window.start, feed.line, record);
  }

  private enterShard(): Scan {
    const scan = this.findFirstRecord();
    const reason = this.feed.decoding.whyNotSeekable;
    if (reason) throw cannotShard(this.feed, reason);
    if (scan !== READY) return scan;
    this.cursor.clear();
    try {
      this.checkShardable(enterShard(this.feed, this.recordStartTest()));
    } catch (error) {
      throw this.feed.places.placed(error);
    }
    // Damage that was met while reading the file's start lies in some shard, which will meet it again.
    this.inputFailure = undefined;
    return NEEDS_MORE;
  }

  wait(): Promise<void> {
    return this.feed.wait();
  }

  protected release(): void {
    this.cursor.release();
    this.feed.release();
  }
}
