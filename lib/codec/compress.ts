import type { NativeCodecs } from '../backend/native-codecs.js';
import { allocate } from '../core/bytes.js';
import { SeqlaneError } from '../core/errors.js';
import type { Sink } from '../core/stages.js';
import { warn as report } from '../core/warnings.js';
import { encodeBgzf, encodeZstd, hasZstdCompressor } from './fallback/encode.js';
import { FallbackTranscoder } from './fallback/transcoder.js';
import { nativeTranscoder } from './native.js';
import { FEED_SIZE, Status, type Transcoder } from './transcoder.js';

/** How to compress. */
export interface CompressOptions {
  /** The addon's codecs, or undefined for the fallback's. */
  codecs: NativeCodecs | undefined;
  /** How many threads may work, the calling one included. */
  threads: number;
  /** 0 to 9 for BGZF (default 2), and 1 to 19 for zstd (default 3). */
  level?: number | undefined;
  /** Takes `ZSTD_NOT_COMPRESSED`. The default is `process.emitWarning`. */
  warn?: ((code: string, message: string) => void) | undefined;
}

const LEVELS = { bgzf: { least: 0, most: 9, usual: 2 }, zstd: { least: 1, most: 19, usual: 3 } };
/** ISA-L has only fast levels. zlib does the others. */
const NATIVE_BGZF_LEVELS = [1, 2];

/** A sink that compresses into `sink`, which it owns once this returns. */
export function compressing(sink: Sink, format: 'bgzf' | 'zstd', options: CompressOptions): Sink {
  const { least, most, usual } = LEVELS[format];
  const level = options.level ?? usual;
  if (!Number.isInteger(level) || level < least || level > most) {
    throw new RangeError(`the ${format} level must be a whole number from ${least} to ${most}, not ${level}`);
  }
  return new CompressingSink(sink, openEncoder(format, level, options));
}

function openEncoder(format: 'bgzf' | 'zstd', level: number, options: CompressOptions): Transcoder {
  const { codecs, threads, warn = (code, message) => report({}, '<output>', code, message) } = options;
  if (codecs && (format === 'zstd' || NATIVE_BGZF_LEVELS.includes(level))) {
    return nativeTranscoder(codecs, `encode-${format}`, threads, level);
  }
  if (format === 'zstd' && !hasZstdCompressor()) {
    warn(
      'ZSTD_NOT_COMPRESSED',
      'the output is valid zstd but no smaller than plain text: compressing needs the native codecs or Node 22.15',
    );
  }
  const encode = format === 'zstd' ? encodeZstd : encodeBgzf;
  return new FallbackTranscoder((input) => encode(input, level));
}

class CompressingSink implements Sink {
  /** Undefined once closed or aborted. */
  private encoder: Transcoder | undefined;
  /**
   * The last byte made waits at index 0 until more follows or the output is complete. So an output that is
   * given up ends inside a block or frame, and no tool takes it for whole.
   */
  private readonly output = allocate(FEED_SIZE);
  private held = 0;
  private completed = false;

  constructor(
    private readonly sink: Sink,
    encoder: Transcoder,
  ) {
    this.encoder = encoder;
  }

  write(bytes: Uint8Array): void {
    this.abortingOnError((encoder) => {
      for (let start = 0; start < bytes.length; start += FEED_SIZE) {
        encoder.feed(bytes, start, Math.min(start + FEED_SIZE, bytes.length));
        while (!encoder.wantsInput()) this.forward(encoder);
      }
    });
  }

  close(): void {
    if (this.completed) return;
    this.abortingOnError((encoder) => {
      encoder.finish();
      while (this.forward(encoder));
      this.release();
      this.sink.write(this.output.subarray(0, this.held));
      this.sink.close();
      this.completed = true;
    });
  }

  abort(): void {
    this.release();
    if (!this.completed) this.sink.abort();
  }

  /** Bytes are lost when a write fails, so the output must not be completed afterwards. */
  private abortingOnError(action: (encoder: Transcoder) => void): void {
    if (!this.encoder) throw new TypeError('the output has been closed or aborted');
    try {
      action(this.encoder);
    } catch (error) {
      this.abort();
      throw error;
    }
  }

  /** Passes on some output. Returns false if there was none. */
  private forward(encoder: Transcoder): boolean {
    const count = encoder.drain(this.output, this.held, this.output.length);
    if (count === Status.ended || count === Status.starved) return false;
    if (count < 0)
      throw new SeqlaneError('LIMIT_EXCEEDED', 'there is not enough memory to compress the output');
    const last = this.held + count - 1;
    this.sink.write(this.output.subarray(0, last));
    this.output[0] = this.output[last];
    this.held = 1;
    return true;
  }

  private release(): void {
    this.encoder?.close();
    this.encoder = undefined;
  }
}
