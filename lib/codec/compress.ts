import type { NativeCodecs } from '../backend/native-codecs.js';
import { allocate, copyBytes } from '../core/bytes.js';
import type { Sink } from '../core/stages.js';
import { warn as report } from '../core/warnings.js';
import { END_BLOCK } from './bgzf-block.js';
import { FallbackEncoder } from './fallback/encode.js';
import { libraries } from './fallback/libraries.js';
import { MAGIC as ZSTD_MAGIC } from './fallback/zstd-frame.js';
import { nativeEncoder } from './native.js';
import { PIECE_SIZES, type PieceEncoder, type WrittenFormat } from './piece-encoder.js';

/** How to compress. */
export interface CompressOptions {
  /** The addon's codecs, or undefined for the fallback's. */
  codecs: NativeCodecs | undefined;
  /** How many threads may work, the calling one included. */
  threads: number;
  /** 0 to 9 for BGZF (default 2), and 1 to 19 for zstd (default 3). */
  level?: number | undefined;
  /** Takes `ZSTD_NOT_COMPRESSED`. The default is the host's own warning. */
  warn?: ((code: string, message: string) => void) | undefined;
}

/** Compresses independent pieces, which may belong to many outputs. */
export interface PieceCompressor {
  /** The most that `add` takes. */
  readonly pieceSize: number;
  /** Takes one piece, which is borrowed for the call. */
  add(bytes: Uint8Array): void;
  /** Delivers every piece that is still under way. */
  flush(): void;
  /** Frees its memory, and drops what is under way. Never throws. */
  close(): void;
}

const LEVELS = { bgzf: { least: 0, most: 9, usual: 2 }, zstd: { least: 1, most: 19, usual: 3 } };

function openEncoder(format: WrittenFormat, options: CompressOptions): PieceEncoder {
  const { codecs, threads, warn = (code, message) => report({}, '<output>', code, message) } = options;
  const { least, most, usual } = LEVELS[format];
  const level = options.level ?? usual;
  if (!Number.isInteger(level) || level < least || level > most) {
    throw new RangeError(`the ${format} level must be a whole number from ${least} to ${most}, not ${level}`);
  }
  if (codecs) return nativeEncoder(codecs, format, threads, level);
  if (format === 'zstd' && !libraries.zstdCompressor()) {
    warn(
      'ZSTD_NOT_COMPRESSED',
      'the output is valid zstd but no smaller than plain text: compressing needs the native codecs or Node 22.15',
    );
  }
  return new FallbackEncoder(format, level);
}

/** `deliver` borrows one whole block or frame for each piece, in order, from inside `add` and `flush`. */
export function pieceCompressor(
  format: WrittenFormat,
  options: CompressOptions,
  deliver: (compressed: Uint8Array) => void,
): PieceCompressor {
  const encoder = openEncoder(format, options);
  const forward = (waits: boolean) => {
    for (let piece = encoder.take(waits); piece; piece = encoder.take(waits)) deliver(piece);
  };
  return {
    pieceSize: PIECE_SIZES[format],
    add(bytes) {
      encoder.append(bytes, 0, bytes.length);
      encoder.seal();
      forward(false);
    },
    flush: () => forward(true),
    close: () => encoder.close(),
  };
}

/** A sink that compresses into `sink`, which it owns once this returns. */
export function compressing(sink: Sink, format: WrittenFormat, options: CompressOptions): Sink {
  return new CompressingSink(sink, format, openEncoder(format, options));
}

const BATCH_SIZE = 256 * 1024;
/** Joins pieces for one write. All sinks share it, and it is taken while in use. */
let spareBatch: Uint8Array | undefined;

/**
 * An output that is given up must end inside a block or frame, so that no tool takes it for whole. So the magic
 * number goes out early, and the last byte made is held back until more follows or the output is complete.
 */
class CompressingSink implements Sink {
  /** Undefined once closed or aborted. */
  private encoder: PieceEncoder | undefined;
  private openSize = 0;
  private hasSealed = false;
  private hasBegun = false;
  /** How many bytes of the next piece have been written already. */
  private writtenEarly = 0;
  private held: number | undefined;
  private completed = false;

  constructor(
    private readonly sink: Sink,
    private readonly format: WrittenFormat,
    encoder: PieceEncoder,
  ) {
    this.encoder = encoder;
  }

  write(bytes: Uint8Array): void {
    this.abortingOnError((encoder) => {
      const pieceSize = PIECE_SIZES[this.format];
      let unforwarded = 0;
      for (let start = 0, end = 0; start < bytes.length; start = end) {
        end = Math.min(start + pieceSize - this.openSize, bytes.length);
        encoder.append(bytes, start, end);
        this.openSize += end - start;
        if (this.openSize < pieceSize) break;
        this.seal(encoder);
        unforwarded += pieceSize;
        if (unforwarded < BATCH_SIZE) continue;
        this.forward(encoder, false);
        unforwarded = 0;
      }
      this.forward(encoder, false);
      this.begin();
    });
  }

  close(): void {
    if (this.completed) return;
    this.abortingOnError((encoder) => {
      if (this.openSize > 0) this.seal(encoder);
      // An empty piece is BGZF's end block, or the one frame without which a file is not zstd.
      if (this.format === 'bgzf' || !this.hasSealed) this.seal(encoder);
      this.forward(encoder, true);
      this.release();
      if (this.held !== undefined) this.sink.write(Uint8Array.of(this.held));
      this.sink.close();
      this.completed = true;
    });
  }

  abort(): void {
    this.release();
    if (this.completed) return;
    try {
      this.begin();
    } catch {
      // Nobody can read an output that takes no bytes.
    }
    this.sink.abort();
  }

  /** Bytes are lost when a write fails, so the output must not be completed afterwards. */
  private abortingOnError(action: (encoder: PieceEncoder) => void): void {
    if (!this.encoder) throw new TypeError('the output has been closed or aborted');
    try {
      action(this.encoder);
    } catch (error) {
      this.abort();
      throw error;
    }
  }

  private begin(): void {
    if (this.hasBegun) return;
    this.hasBegun = true;
    const magic = this.format === 'zstd' ? Uint8Array.from(ZSTD_MAGIC) : END_BLOCK.slice(0, 4);
    this.writtenEarly = magic.length;
    this.sink.write(magic);
  }

  private seal(encoder: PieceEncoder): void {
    encoder.seal();
    this.openSize = 0;
    this.hasSealed = true;
  }

  /** Writes the pieces that the encoder gives, but for their last byte. */
  private forward(encoder: PieceEncoder, waits: boolean): void {
    let piece = encoder.take(waits);
    if (!piece) return;
    const batch = spareBatch ?? allocate(BATCH_SIZE);
    spareBatch = undefined;
    this.hasBegun = true;
    let size = 0;
    if (this.held !== undefined) batch[size++] = this.held;
    for (; piece; piece = encoder.take(waits)) {
      for (let start = this.writtenEarly; start < piece.length; ) {
        if (size === batch.length) size = this.writeAllButLast(batch, size);
        const count = copyBytes(piece, start, start + batch.length - size, batch, size);
        start += count;
        size += count;
      }
      this.writtenEarly = 0;
    }
    this.writeAllButLast(batch, size);
    this.held = batch[0];
    spareBatch = batch;
  }

  /** Leaves the last byte at the batch's start, and returns the new size. */
  private writeAllButLast(batch: Uint8Array, size: number): number {
    this.sink.write(batch.subarray(0, size - 1));
    batch[0] = batch[size - 1];
    return 1;
  }

  private release(): void {
    this.encoder?.close();
    this.encoder = undefined;
  }
}
