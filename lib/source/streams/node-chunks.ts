import { SeqlaneError } from '../../core/errors.js';
import { type Chunks, ignore } from './chunks.js';

type Listener = (error?: unknown) => void;

/** A stream of Node's, or of a package that imitates them. */
export interface NodeStream extends AsyncIterable<unknown> {
  on(event: string, listener: Listener): unknown;
  removeListener?(event: string, listener: Listener): unknown;
  destroy(): unknown;
  ref?(): unknown;
  unref?(): unknown;
  readonly path?: unknown;
  readonly fd?: unknown;
  readonly readableEncoding?: string | null;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
}

/** One of Node's own, which can be read without an iterator. A waiting iterator can't be made to let go. */
interface Readable extends NodeStream {
  readonly destroyed: boolean;
  read(): unknown;
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
}

export function isNodeStream(stream: object): stream is NodeStream {
  return 'destroy' in stream && 'on' in stream;
}

function isReadable(stream: NodeStream): stream is Readable {
  return 'iterator' in stream && 'read' in stream && 'readableEnded' in stream;
}

export class NodeChunks implements Chunks {
  readonly path: string | undefined;
  private readonly isOurs: boolean;
  private iterator: AsyncIterator<unknown> | undefined;
  private failure: { error: unknown } | undefined;
  private isCancelled = false;
  private isListening = false;
  private wake = ignore;
  private readonly onChange = (): void => this.wake();
  private readonly onError = (error: unknown): void => {
    this.failure ??= { error };
    this.wake();
  };

  constructor(
    private readonly stream: NodeStream,
    private readonly autoClose: boolean,
    isOurs = false,
  ) {
    this.path = typeof stream.path === 'string' ? stream.path : undefined;
    this.isOurs = isOurs || stream.fd === 0;
    if (stream.readableEnded && stream.readableDidRead) {
      const advice =
        "make the reader before anything is awaited, as Node drains a child's output when it exits";
      const message = `${this.path ?? '<input>'}: the stream was already read to its end; ${advice}`;
      this.failure = { error: new SeqlaneError('STREAM_CONSUMED', message) };
    }
    stream.on('error', this.onError);
    // Node discards a child's output when it exits, unless something listens for 'readable'.
    if (!this.isOurs) this.listen();
  }

  get encoding(): string | null | undefined {
    return this.stream.readableEncoding;
  }

  private listen(): void {
    if (this.isListening) return;
    this.isListening = true;
    for (const event of ['readable', 'end', 'close']) this.stream.on(event, this.onChange);
  }

  async next(): Promise<{ done?: boolean; value?: unknown }> {
    const { stream } = this;
    this.listen();
    while (!this.isCancelled) {
      if (this.failure) throw this.failure.error;
      if (!isReadable(stream)) {
        this.iterator ??= stream[Symbol.asyncIterator]();
        return this.iterator.next();
      }
      const value = stream.destroyed ? null : stream.read();
      if (value !== null) return { value };
      if (stream.destroyed || stream.readableEnded) {
        // Node's iterator tells a true end from an early one.
        const verdict = await stream.iterator({ destroyOnReturn: this.autoClose }).next();
        if (!this.autoClose) this.cancel();
        return verdict;
      }
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return { done: true };
  }

  keepAlive(isAwaited: boolean): void {
    if (this.isOurs) this.stream[isAwaited ? 'ref' : 'unref']?.();
  }

  cancel(): void {
    const { stream } = this;
    this.isCancelled = true;
    this.wake();
    if (this.autoClose) return void stream.destroy();
    for (const event of ['readable', 'end', 'close']) stream.removeListener?.(event, this.onChange);
    stream.removeListener?.('error', this.onError);
    this.keepAlive(true);
  }
}
