import type { Buffers, ReadAhead } from '../backend/backend.js';
import { fs } from '../builtins.js';
import { threadCount } from '../options.js';
import type { Source } from './source.js';

/** A thread is started only after this much was read, and while this much is left. */
const READ_AHEAD_AFTER = 4 * 1024 * 1024;

/** Reads part of an open regular file synchronously, with a thread running ahead once that pays. */
export class FileRange implements Source {
  private readAhead: ReadAhead | undefined;
  private threadAt: number;

  /** `size` is only a hint: a file that has grown is read up to `end`. */
  constructor(
    private readonly descriptor: number,
    private position: number,
    private readonly end: number,
    private readonly size: number,
    private readonly buffers: Buffers,
    private readonly threads: number | undefined,
  ) {
    this.threadAt = position + READ_AHEAD_AFTER;
  }

  read(target: Buffer, start: number, end: number): number {
    if (this.position >= this.threadAt) this.startThread();
    let count = this.readAhead?.read(target, start, end) ?? 0;
    if (count === 0) {
      this.close();
      const length = Math.min(end - start, this.end - this.position);
      if (length <= 0) return 0;
      count = this.buffers.fill(target, start, start + length, this.descriptor, this.position);
      if (count < 0) count = fs.readSync(this.descriptor, target, start, length, this.position);
    }
    this.position += count;
    return count;
  }

  private startThread(): void {
    this.threadAt = Number.POSITIVE_INFINITY;
    const { ReadAhead } = this.buffers;
    const end = Math.min(this.end, this.size);
    if (ReadAhead && end - this.position >= READ_AHEAD_AFTER && threadCount(this.threads) > 1) {
      this.readAhead = new ReadAhead(this.descriptor, this.position, end);
    }
  }

  /** For compressed input, where the decoder makes better use of the cores. */
  forgoThread(): void {
    this.threadAt = Number.POSITIVE_INFINITY;
  }

  isReady(): boolean {
    return true;
  }

  close(): void {
    this.readAhead?.close();
    this.readAhead = undefined;
  }
}
