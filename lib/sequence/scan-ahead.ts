import {
  FOUND_CHUNK_START,
  FOUND_ROW_COUNT,
  FOUND_ROWS_START,
  FOUND_SIZE,
  FOUND_SLOT,
  type NativeScanAhead,
  type NativeScanAheadClass,
} from '../backend/native-scan-ahead.js';
import type { Feed } from '../buffer/feed.js';
import type { Lender } from '../buffer/lending.js';
import { threadCount } from '../core/checks.js';
import type { SequenceRows } from './sequence-rows.js';

/** A thread is started only after this much was read, and while this much is left. */
const WORTH_A_THREAD = 4 * 1024 * 1024;
/** No chunk, with what is copied in front of it, is larger. A lower `maxCapacity` must be met by the window. */
const LARGEST_LOAN = 1024 * 1024;

interface Scanner {
  native: NativeScanAhead;
  buffers: Uint8Array[];
}

/**
 * Scanners that are not in use. Node frees native memory only between turns of the event loop, so a synchronous
 * loop over many files would pile them up if it did not reuse them.
 */
const idle: WeakRef<Scanner>[] = [];
/** Once a scanner could not be made, readers do without. */
let isRefused = false;

function obtainScanner(Native: NativeScanAheadClass): Scanner | undefined {
  while (idle.length > 0) {
    const scanner = idle.pop()?.deref();
    if (scanner?.native instanceof Native && scanner.buffers.every((buffer) => buffer.length > 0))
      return scanner;
  }
  if (isRefused) return undefined;
  try {
    const native = new Native();
    return { native, buffers: native.memory.map((memory) => new Uint8Array(memory)) };
  } catch {
    isRefused = true;
    return undefined;
  }
}

/**
 * Lends the window the chunks of a large plain file, most of them read and scanned by another thread.
 * A chunk's rows start at a guess. They are used only if the records before them end exactly there, and are then
 * the rows that scanning here would give.
 */
export class ScanAhead implements Lender {
  /** Where the window's rows start, or -1. */
  rowsStart = -1;
  /** Cleared while the reader passes over what it does not want to have read. */
  mayStart = true;
  private scanner: Scanner | undefined;
  private readonly found = new Int32Array(FOUND_SIZE);
  private startAt = WORTH_A_THREAD;
  private pause = WORTH_A_THREAD;

  private constructor(
    private readonly rows: SequenceRows,
    private readonly rules: Uint8Array,
    private readonly Native: NativeScanAheadClass,
  ) {}

  /** Undefined where the input or the options rule a thread out. */
  static of(rows: SequenceRows, rules: Uint8Array): ScanAhead | undefined {
    const { origin, options, maxCapacity, backend } = rows.feed;
    const Native = backend.kernels.ScanAhead;
    if (!Native || (origin.size ?? 0) < 2 * WORTH_A_THREAD || maxCapacity < LARGEST_LOAN) return undefined;
    return threadCount(options.threads) > 1 ? new ScanAhead(rows, rules, Native) : undefined;
  }

  private start({ plainFile: file }: Feed): void {
    if (!file || file.position < this.startAt || file.size - file.position < WORTH_A_THREAD) return;
    // It stops at each record that is too long, so a file with many of them is tried less and less often.
    this.pause *= 2;
    this.startAt = file.position + this.pause;
    this.scanner = obtainScanner(this.Native);
    this.scanner?.native.start(file.openDescriptor(), file.position, this.rows.hasQuality, this.rules);
  }

  lend(mayDefer: boolean): number {
    const { found } = this;
    const { feed } = this.rows;
    const { window } = feed;
    window.checkAttached();
    const fits = window.available <= this.Native.headroom;
    if (fits && !this.scanner && this.mayStart) this.start(feed);
    const { scanner } = this;
    if (!scanner) return 0;
    const count = fits ? scanner.native.take(window.bytes, window.start, window.end, !mayDefer, found) : 0;
    if (count === 0) this.stop();
    if (count <= 0) return count;
    window.borrow(scanner.buffers[2 * found[FOUND_SLOT]], found[FOUND_CHUNK_START], count);
    feed.origin.regularFile?.skip(count);
    this.rowsStart = found[FOUND_ROWS_START];
    return count;
  }

  /** Loads the rows at `rowsStart`. */
  loadRows(): void {
    const { rows, found } = this;
    const { native, buffers } = this.scanner as Scanner;
    const count = found[FOUND_ROW_COUNT];
    // A loop that looked into the last chunk will look into this one. Unwrapped FASTA is read in one stream anyway.
    if (rows.wasRead && rows.hasQuality) native.fetch();
    rows.wasRead = false;
    native.copyRows(rows.tableFor(count));
    rows.loadWith(count, buffers[2 * found[FOUND_SLOT] + (rows.hasQuality ? 0 : 1)]);
  }

  stop(): void {
    const { scanner } = this;
    if (!scanner) return;
    this.scanner = undefined;
    this.rowsStart = -1;
    scanner.native.stop();
    this.rows.feed.window.giveBack();
    idle.push(new WeakRef(scanner));
  }
}
