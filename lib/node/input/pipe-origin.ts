import { errorCode } from '../../core/errors.js';
import type { Origin } from '../../source/origin.js';
import { StreamOrigin } from '../../source/stream-origin.js';
import { fs } from '../builtins.js';
import { Descriptor, whenReady } from '../descriptor.js';

const STANDARD_INPUT = 0;

/** Reads on the thread pool, which suits what never keeps a read waiting: files and devices. */
async function* pooledChunks(descriptor: number): AsyncGenerator<Uint8Array> {
  const bytes = Buffer.allocUnsafeSlow(256 * 1024);
  for (;;) {
    const count = await new Promise<number>((resolve, reject) => {
      fs.read(descriptor, bytes, 0, bytes.length, null, (error, read) =>
        error ? reject(error) : resolve(read),
      );
    });
    if (count === 0) return;
    yield bytes.subarray(0, count);
  }
}

/** A pipe is watched by the event loop: a pooled read of a silent one would even hold up `process.exit`. */
function watchPipe(path: string): AsyncIterable<unknown> {
  const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  return new (process.getBuiltinModule('node:net').Socket)({ fd, readable: true, writable: false });
}

/**
 * What can only be read in order: a named pipe, a device, or the caller's descriptor, which is left open.
 * A path is opened on the first read, as opening a pipe waits for its writer.
 */
export class PipeOrigin implements Origin {
  readonly size = undefined;
  readonly isPipe = true;
  readonly isStream = false;
  readonly seekable = undefined;
  position = 0;
  mayDefer = false;
  private opened: Descriptor | undefined;
  private stream: StreamOrigin | undefined;

  constructor(
    private readonly file: string | number,
    private readonly kind: 'file' | 'pipe' | 'other',
    readonly path: string | undefined,
  ) {}

  private descriptor(): number {
    if (typeof this.file === 'number') return this.file;
    this.opened ??= new Descriptor(fs.openSync(this.file, 'r'));
    return this.opened.number;
  }

  private openStream(): AsyncIterable<unknown> {
    const { file, kind } = this;
    if (kind === 'file') return pooledChunks(this.descriptor());
    if (file === STANDARD_INPUT && process.getBuiltinModule('node:worker_threads').isMainThread)
      return process.stdin;
    if (kind !== 'pipe' || process.platform === 'win32') return pooledChunks(this.descriptor());
    // A socket closes its descriptor, so it gets one of its own.
    return watchPipe(typeof file === 'string' && !this.opened ? file : `/dev/fd/${this.descriptor()}`);
  }

  read(target: Uint8Array, start: number, end: number): number {
    if (this.mayDefer) this.stream ??= new StreamOrigin(this.openStream(), true);
    const count = this.stream ? this.stream.read(target, start, end) : this.readBlocking(target, start, end);
    if (count > 0) this.position += count;
    return count;
  }

  private readBlocking(target: Uint8Array, start: number, end: number): number {
    try {
      return whenReady(() => fs.readSync(this.descriptor(), target, start, end - start, null));
    } catch (error) {
      // This is how Windows ends a pipe.
      if (errorCode(error) === 'EOF') return 0;
      throw error;
    }
  }

  isReady(): boolean {
    return this.stream?.isReady() ?? this.kind === 'file';
  }

  async wait(): Promise<void> {
    await this.stream?.wait();
  }

  close(): void {
    this.stream?.close();
    this.opened?.close();
  }
}
