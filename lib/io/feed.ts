import type { Backend } from '../backend/backend.js';
import { currentBackend } from '../backend/loader.js';
import { type DecompressOptions, decompressed } from '../codec/decompress.js';
import { ParseError, SeqlaneError, SourceFault } from '../errors.js';
import { threadCount } from '../options.js';
import { Decoding } from './decoding.js';
import { FileOrigin } from './file-origin.js';
import { type Input, originOf, readerOf } from './input.js';
import { checkOptions, type ReaderOptions, warn } from './options.js';
import type { Origin } from './origin.js';
import type { Reader } from './readers.js';
import { type RecordStartTest, ShardedFile } from './shard.js';
import { PENDING, type Source } from './source.js';
import { Window } from './window.js';

/** How an input is read: as stored, as text in a buffer of the stated size, or as text in whatever size suits. */
export type FeedMode = 'bytes' | 'lines' | 'records';

/** Gives the window chunks of the feed's `plainFile`, in memory of its own. */
export interface Lender {
  /** Returns the count of new bytes, `PENDING` only if `mayDefer`, or 0 for the window to read into its own memory. */
  lend(mayDefer: boolean): number;
  stop(): void;
}

export function streamError(): TypeError {
  return new TypeError('a stream can only be read with `for await`');
}

/** An input, its decoding stages and its window: all that a reader needs below the level of lines. */
export class Feed {
  readonly backend: Backend = currentBackend();
  readonly reader: Reader | undefined;
  readonly origin: Origin;
  readonly window: Window;
  readonly maxCapacity: number;
  /** How many lines lie before `window.start`. Whoever consumes keeps it up. */
  line = 0;
  /** Set once the window shows a shard, whose lines and offsets count from its own start. */
  shard: ShardedFile | undefined;
  /** Called when the signal aborts, so that a reader can drop the rows it has scanned ahead. */
  onAbort: (() => void) | undefined;
  lender: Lender | undefined;
  private isWaitingForLender = false;
  private readonly capacity: number;
  private readonly decoding: Decoding | undefined;
  private source: Source;
  private isOpen = true;
  private readonly abort = (): void => {
    this.onAbort?.();
    this.detach();
    this.close();
  };

  constructor(
    input: Input,
    readonly options: ReaderOptions,
    private readonly mode: FeedMode,
  ) {
    const { capacity, maxCapacity } = checkOptions(options);
    this.capacity = capacity;
    this.maxCapacity = maxCapacity;
    this.reader = readerOf(input);
    const origin = originOf(input, this.reader);
    this.origin = origin;
    // A small file gets a small buffer. It grows to the full capacity if the file proves larger.
    const suited = mode === 'records' && origin.size ? Math.min(capacity, origin.size + 1) : capacity;
    this.window = new Window(suited, this.backend.buffers);
    if (mode !== 'bytes') {
      const skipMark = (length: number) => {
        this.window.origin += length;
      };
      this.decoding = new Decoding(origin, () => this.decompressOptions(options.threads), skipMark);
    }
    this.source = this.decoding?.text ?? origin;
    if (options.shard && !origin.seekable) {
      this.close();
      throw this.cannotShard(
        'only a regular file or bytes in memory can be read from the middle, not a pipe or a stream',
      );
    }
    options.signal?.addEventListener('abort', this.abort);
  }

  get path(): string | undefined {
    return this.origin.path;
  }

  /** Whether the stored bytes are the text itself, in UTF-8 with LF or CRLF, or are that in BGZF. */
  get whyNotSeekable(): string | undefined {
    const { compression, isUtf16, text } = this.decoding as Decoding;
    if (compression && compression !== 'bgzf') {
      return `${compression} can only be read from its start; compress the file with bgzip instead`;
    }
    if (isUtf16) return 'it is UTF-16 text; save it as UTF-8';
    return text.kind === 'carriage-return' ? 'its lines end in a bare CR; save it with LF' : undefined;
  }

  /** The file, if the rest of the text is the rest of its bytes: no stage changes any, or holds any back. */
  get plainFile(): FileOrigin | undefined {
    const { origin, window } = this;
    const { compression, isUtf16, text } = this.decoding as Decoding;
    const isPlain = !compression && !isUtf16 && text.kind === 'line-feed';
    const isInStep = !this.options.shard && window.origin + window.end === origin.position;
    return origin instanceof FileOrigin && isPlain && isInStep ? origin : undefined;
  }

  get isBgzf(): boolean {
    return this.decoding?.compression === 'bgzf';
  }

  private decompressOptions(threads: number | undefined, partial = false): DecompressOptions {
    const report = (code: string, message: string) => this.warn(code, message);
    return { codecs: this.backend.codecs, threads: threadCount(threads), warn: report, partial };
  }

  warn(code: string, message: string): void {
    warn(this.options, this.path, code, message);
  }

  /** Whether a read now would not wait for another process. */
  isReady(): boolean {
    return !this.window.hasEnded && this.source.isReady();
  }

  /** Reads once into the room that the window has. Returns the count, or `PENDING` only if `mayDefer`. */
  fill(mayDefer: boolean): number {
    const { window, origin, options } = this;
    options.signal?.throwIfAborted();
    if (window.hasEnded) return 0;
    if (!this.isOpen) throw new SeqlaneError('CLOSED', 'the reader is closed');
    origin.mayDefer = mayDefer;
    const count = window.fill(this.source, this.mode === 'records');
    if (count === PENDING) {
      if (mayDefer) return PENDING;
      throw streamError();
    }
    this.reportProgress();
    // A shard keeps its file until it is closed, to work out the offset of an error.
    if (window.hasEnded && !options.shard) this.close();
    return count;
  }

  private reportProgress(): void {
    const counted = this.shard ?? this.origin;
    this.options.onProgress?.({ bytesRead: counted.position, totalBytes: counted.size });
  }

  /** After `PENDING`: settles when a refill is worth another try. After `close`: when all is released. */
  wait(): Promise<void> {
    // A lender is late only where the disk is slow, and has more than a millisecond's reading in hand.
    return this.isWaitingForLender ? new Promise((resolve) => setTimeout(resolve, 1)) : this.origin.wait();
  }

  /** Makes room, growing the window if it is full, and reads once. Returns 0 too if it may not grow. */
  refill(mayDefer: boolean): number {
    const { window } = this;
    const lent = this.lender?.lend(mayDefer) ?? 0;
    this.isWaitingForLender = lent === PENDING;
    if (lent > 0) this.reportProgress();
    if (lent !== 0) return lent;
    const wasFull = window.end + 4096 > window.front + window.capacity && window.end > window.front;
    if (window.start > window.front) window.compact();
    if (window.available === window.capacity) {
      if (window.capacity >= this.maxCapacity) return 0;
      window.resize(Math.min(Math.max(2 * window.capacity, this.capacity), this.maxCapacity));
    } else if (wasFull && window.capacity < this.capacity && this.decoding?.compression) {
      window.resize(Math.min(4 * window.capacity, this.capacity));
    }
    return this.fill(mayDefer);
  }

  cannotShard(reason: string): SeqlaneError {
    return new SeqlaneError('CANNOT_SHARD', `${this.path ?? '<input>'} can't be read in shards: ${reason}`);
  }

  /** Leaves the file's start, where the window is at the first record, for the shard in the options. */
  enterShard(test: RecordStartTest): ShardedFile {
    const { window, options } = this;
    const { shard, threads } = options;
    const reason = this.whyNotSeekable;
    if (reason || !shard || !this.origin.seekable) throw this.cannotShard(reason ?? 'no shard was asked for');
    const decode = (stored: Source, isBulk: boolean, isLast: boolean) =>
      decompressed(stored, 'bgzf', this.decompressOptions(isBulk ? threads : 1, !isLast));
    const file = new ShardedFile(
      this.origin.seekable,
      this.isBgzf ? decode : undefined,
      this.backend.buffers,
      this.maxCapacity,
    );
    const head = this.source;
    const part = file.open(shard, window.origin + window.start, test);
    this.source = {
      read: (target, start, end) => part.read(target, start, end),
      isReady: () => true,
      close() {
        part.close();
        head.close();
      },
    };
    window.restart(0);
    this.shard = file;
    return file;
  }

  /** Where a position of the window's input, which may be a shard, lies in the whole text. */
  offsetOf(position: number): number {
    return (this.shard?.startOffset() ?? 0) + position;
  }

  /** An error at `offset` of the window's input, on the line that has `linesBefore` before it. */
  fault(code: string, reason: string, offset: number, linesBefore: number, record?: number): ParseError {
    const { path, shard } = this;
    if (shard) return new ParseError(code, reason, { path, record, offset: this.offsetOf(offset) });
    return new ParseError(code, reason, { path, record, offset, line: linesBefore + 1 });
  }

  /** Gives a fault from a decoding stage the place of the first bytes that it spoiled. */
  placed(error: unknown, record?: number): unknown {
    if (!(error instanceof SourceFault)) return error;
    return this.fault(error.code, error.message, this.window.origin + this.window.start, this.line, record);
  }

  /** Releases the input. The window keeps what it has. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = this.isWaitingForLender = false;
    this.lender?.stop();
    this.lender = undefined;
    this.source.close();
  }

  /** Releases the input and the window. */
  release(): void {
    this.window.release();
    this.detach();
    this.close();
  }

  /** Stops listening to the signal, once nothing is left to deliver. */
  detach(): void {
    this.options.signal?.removeEventListener('abort', this.abort);
  }
}
