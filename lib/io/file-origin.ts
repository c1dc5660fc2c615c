import type { Buffers } from '../backend/backend.js';
import { fs } from '../builtins.js';
import { SeqlaneError } from '../errors.js';
import { Descriptor } from './descriptor.js';
import { FilePrefetch } from './file-prefetch.js';
import { FileRange } from './file-range.js';
import type { Origin, Seekable } from './origin.js';

/** A regular file. It is read by position, so blocking and deferred reads can take turns. */
export class FileOrigin implements Origin, Seekable {
  readonly isPipe = false;
  readonly isStream = false;
  readonly seekable = this;
  position = 0;
  mayDefer = false;
  /** As the `threads` option. It counts when the first read is made. */
  threads: number | undefined;
  private readonly descriptor: Descriptor;
  private blocking: FileRange | undefined;
  private deferred: FilePrefetch | undefined;
  /** Set once a read has gone to the thread pool: the descriptor must outlive it. */
  private released: Promise<unknown> | undefined;

  constructor(
    readonly path: string,
    readonly size: number,
    private readonly buffers: Buffers,
  ) {
    this.descriptor = new Descriptor(fs.openSync(path, 'r'));
  }

  read(target: Buffer, start: number, end: number): number {
    if (!this.descriptor.isOpen) throw new SeqlaneError('CLOSED', 'the reader is closed');
    let count: number;
    if (this.mayDefer) {
      this.blocking?.close();
      this.blocking = undefined;
      this.deferred ??= new FilePrefetch(this.descriptor.number, this.position, this.size);
      count = this.deferred.read(target, start, end);
    } else {
      this.dropDeferred();
      this.blocking ??= this.range(this.position, Number.MAX_SAFE_INTEGER);
      count = this.blocking.read(target, start, end);
    }
    if (count > 0) this.position += count;
    return count;
  }

  private dropDeferred(): void {
    if (this.deferred) this.released = Promise.all([this.released, this.deferred.settled()]);
    this.deferred = undefined;
  }

  forgoThread(): void {
    this.threads = 1;
    this.blocking?.forgoThread();
  }

  readAt(target: Uint8Array, position: number): number {
    if (!this.descriptor.isOpen) throw new SeqlaneError('CLOSED', 'the reader is closed');
    return fs.readSync(this.descriptor.number, target, 0, target.length, position);
  }

  range(start: number, end: number): FileRange {
    return new FileRange(this.descriptor.number, start, end, this.size, this.buffers, this.threads);
  }

  isReady(): boolean {
    return this.deferred?.isReady() ?? true;
  }

  async wait(): Promise<void> {
    await (this.deferred?.wait() ?? this.released);
  }

  close(): void {
    this.blocking?.close();
    this.dropDeferred();
    if (this.released) this.released = this.released.then(() => this.descriptor.close()).catch(() => {});
    else this.descriptor.close();
  }
}
