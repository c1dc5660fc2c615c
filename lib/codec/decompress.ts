import type { NativeCodecs } from '../backend/native-codecs.js';
import { allocate } from '../core/bytes.js';
import { PENDING, type Source } from '../core/stages.js';
import type { Deferral } from './deferral.js';
import type { Compression } from './detect.js';
import { decodeGzip } from './fallback/decode-gzip.js';
import { decodeZstd } from './fallback/decode-zstd.js';
import { FallbackTranscoder } from './fallback/transcoder.js';
import { decodingFault } from './faults.js';
import { nativeTranscoder } from './native.js';
import { FEED_SIZE, Status, type Transcoder } from './transcoder.js';

/** How to decompress. */
export interface DecompressOptions {
  /** The addon's codecs, or undefined for the fallback's. */
  codecs: NativeCodecs | undefined;
  /** How many threads may work, the calling one included. */
  threads: number;
  /** Takes `BGZF_NO_END_BLOCK`. */
  warn(code: string, message: string): void;
  /** The source is a range of whole BGZF blocks, so it needs no end block. */
  partial?: boolean;
  /** Without it, the decoder says `PENDING` only when its source does. */
  deferral?: Deferral;
}

/** The decompressed bytes of `source`, which it owns. A fault is thrown once all before it has been read. */
export function decompressed(source: Source, format: Compression, options: DecompressOptions): Source {
  const { codecs, threads } = options;
  const decoder = codecs
    ? nativeTranscoder(codecs, format === 'zstd' ? 'decode-zstd' : 'decode-gzip', threads)
    : new FallbackTranscoder(format === 'zstd' ? decodeZstd : decodeGzip);
  return new DecompressedSource(source, decoder, format, options);
}

/** Carries bytes from a source to its decoder. Taken while in use, as a source may itself be a decoder. */
let spareBuffer: Uint8Array | undefined;

class DecompressedSource implements Source {
  /** Undefined once it has ended, failed or been closed. */
  private decoder: Transcoder | undefined;
  private sourceEnded = false;
  /** Thrown when the decoder has nothing more to give, and from then on. */
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly source: Source,
    decoder: Transcoder,
    private readonly format: Compression,
    private readonly options: DecompressOptions,
  ) {
    this.decoder = decoder;
  }

  read(target: Uint8Array, start: number, end: number): number {
    this.readAhead();
    while (this.decoder) {
      const result = this.decoder.drain(target, start, end);
      if (result > 0) return result;
      if (result !== Status.starved) this.conclude(result, this.decoder.faultOffset());
      else if (this.failure) this.release();
      else if (this.pull()) this.readAhead();
      else return PENDING;
    }
    if (this.failure) throw this.failure.error;
    return 0;
  }

  isReady(): boolean {
    return !this.needsSource() || this.source.isReady();
  }

  close(): void {
    this.release();
    this.source.close();
  }

  private needsSource(): boolean {
    return this.decoder !== undefined && !this.sourceEnded && !this.failure;
  }

  /** Keeps the decoder's threads supplied, but never waits: the producer may be waiting on another pipe. */
  private readAhead(): void {
    while (this.needsSource() && this.decoder?.wantsInput() && this.source.isReady() && this.pull());
  }

  /** Reads the source once. Returns false if it is pending. */
  private pull(): boolean {
    const buffer = spareBuffer ?? allocate(FEED_SIZE);
    spareBuffer = undefined;
    try {
      const count = this.source.read(buffer, 0, FEED_SIZE);
      if (count === PENDING) return false;
      this.sourceEnded = count === 0;
      if (this.sourceEnded) this.decoder?.finish();
      else this.decoder?.feed(buffer, 0, count);
    } catch (error) {
      this.failure = { error };
    } finally {
      spareBuffer = buffer;
    }
    return true;
  }

  private conclude(status: number, offset: number): void {
    this.release();
    const { partial } = this.options;
    if (status === Status.endedWithoutEndBlock) {
      if (partial) return;
      this.options.warn(
        'BGZF_NO_END_BLOCK',
        'the BGZF input has no end block, so it may have been truncated',
      );
    } else if (status !== Status.ended) {
      this.failure = { error: decodingFault(status, this.format, partial ? undefined : offset) };
    }
  }

  private release(): void {
    this.decoder?.close();
    this.decoder = undefined;
  }
}
