import { NO_BYTES } from '../core/bytes.js';
import { host } from '../core/host.js';
import { PENDING } from '../core/stages.js';
import type { Origin } from './origin.js';

/** What the kinds of stream have in common. */
interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  /** Ends the stream even while `next` is waiting. */
  cancel(): unknown;
}

interface NodeStream extends AsyncIterable<unknown> {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
  ref?(): unknown;
  unref?(): unknown;
  path?: unknown;
}

const ignore = (): void => {};

function isNodeStream(stream: object): stream is NodeStream {
  return 'destroy' in stream && 'on' in stream;
}

function nodeChunks(stream: NodeStream, isOurs: boolean): Chunks {
  // An error before the first read would otherwise be unhandled. The iterator still reports it.
  stream.on('error', ignore);
  const iterator = stream[Symbol.asyncIterator]();
  const cancel = () => stream.destroy();
  if (!isOurs) return { next: () => iterator.next(), cancel };
  // A silent pipe keeps the process alive only while someone waits for it.
  const next = () => {
    stream.ref?.();
    return iterator.next().finally(() => stream.unref?.());
  };
  return { next, cancel };
}

function chunksOf(stream: AsyncIterable<unknown>, isOurs: boolean): Chunks {
  if (isNodeStream(stream)) return nodeChunks(stream, isOurs || ('fd' in stream && stream.fd === 0));
  if ('getReader' in stream) {
    const reader = (stream as ReadableStream<unknown>).getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel() };
  }
  const iterator = stream[Symbol.asyncIterator]();
  return { next: () => iterator.next(), cancel: () => iterator.return?.() };
}

/** Reads a stream one chunk at a time, and only when asked to, which is its back-pressure. */
export class StreamOrigin implements Origin {
  readonly path: string | undefined;
  readonly size = undefined;
  readonly isPipe = true;
  readonly isStream = true;
  readonly seekable = undefined;
  position = 0;
  mayDefer = true;
  private readonly chunks: Chunks;
  /** Borrowed from the stream until the next one is asked for. */
  private chunk: Uint8Array = NO_BYTES;
  private taken = 0;
  private ended = false;
  private failure: { error: unknown } | undefined;
  private pull: Promise<void> | undefined;
  private wake = ignore;

  constructor(stream: AsyncIterable<unknown>, isOurs = false) {
    this.chunks = chunksOf(stream, isOurs);
    this.path = isNodeStream(stream) && typeof stream.path === 'string' ? stream.path : undefined;
  }

  read(target: Uint8Array, start: number, end: number): number {
    const count = Math.min(end - start, this.chunk.length - this.taken);
    if (count <= 0) {
      if (this.failure) throw this.failure.error;
      return this.ended ? 0 : PENDING;
    }
    target.set(this.chunk.subarray(this.taken, this.taken + count), start);
    this.taken += count;
    this.position += count;
    return count;
  }

  isReady(): boolean {
    return this.taken < this.chunk.length;
  }

  wait(): Promise<void> {
    if (this.ended || this.isReady()) return Promise.resolve();
    this.pull ??= new Promise((resolve) => {
      this.wake = resolve;
      void this.receive();
    });
    return this.pull;
  }

  private async receive(): Promise<void> {
    try {
      const { done, value } = await this.chunks.next();
      const chunk = typeof value === 'string' ? host.utf8Bytes(value) : value;
      if (done) this.ended = true;
      else if (!ArrayBuffer.isView(chunk)) throw new TypeError('a stream input must give Uint8Array chunks');
      else if (!this.ended) {
        this.chunk = new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
        this.taken = 0;
      }
    } catch (error) {
      this.failure = { error };
      this.close();
    }
    this.pull = undefined;
    this.wake();
  }

  close(): void {
    if (this.ended) return;
    this.ended = true;
    this.chunk = NO_BYTES;
    // Not awaited: a generator that is waiting for a silent source can't be made to return.
    (async () => this.chunks.cancel())().catch(ignore);
    this.wake();
  }
}
