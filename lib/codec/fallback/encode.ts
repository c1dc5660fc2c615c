import { allocate, concatBytes, copyBytes, NO_BYTES, writeUnsigned } from '../../core/bytes.js';
import { END_BLOCK, HEADER_SIZE, TRAILER_SIZE } from '../bgzf-block.js';
import { PIECE_SIZES, type PieceEncoder, type WrittenFormat } from '../piece-encoder.js';
import { libraries } from './libraries.js';
import { Xxh64 } from './xxh64.js';
import { BLOCK_HEADER_SIZE, HAS_CHECKSUM, MAGIC, MAX_BLOCK_SIZE, windowDescriptor } from './zstd-frame.js';

/** Compresses each piece on the calling thread, as it is sealed. */
export class FallbackEncoder implements PieceEncoder {
  private content = NO_BYTES;
  private size = 0;
  private readonly done: Uint8Array[] = [];

  constructor(
    private readonly format: WrittenFormat,
    private readonly level: number,
  ) {}

  append(bytes: Uint8Array, start: number, end: number): void {
    const needed = this.size + end - start;
    if (needed > this.content.length) {
      const larger = allocate(Math.min(2 * needed, PIECE_SIZES[this.format]));
      copyBytes(this.content, 0, this.size, larger, 0);
      this.content = larger;
    }
    this.size += copyBytes(bytes, start, end, this.content, this.size);
  }

  seal(): void {
    const compress = this.format === 'bgzf' ? bgzfBlock : (libraries.zstdCompressor() ?? storedFrame);
    this.done.push(compress(this.content.subarray(0, this.size), this.level));
    this.size = 0;
  }

  take(): Uint8Array | undefined {
    return this.done.shift();
  }

  close(): void {
    this.content = NO_BYTES;
  }
}

function bgzfBlock(content: Uint8Array, level: number): Uint8Array {
  if (content.length === 0) return END_BLOCK;
  const deflated = libraries.deflateRaw(content, level);
  const block = concatBytes([
    END_BLOCK.subarray(0, HEADER_SIZE),
    deflated,
    END_BLOCK.subarray(-TRAILER_SIZE),
  ]);
  writeUnsigned(block, HEADER_SIZE - 2, 2, block.length - 1);
  writeUnsigned(block, block.length - TRAILER_SIZE, 4, libraries.crc32(content));
  writeUnsigned(block, block.length - 4, 4, content.length);
  return block;
}

/** A frame of raw blocks. */
function storedFrame(content: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [Uint8Array.of(...MAGIC, HAS_CHECKSUM, windowDescriptor(MAX_BLOCK_SIZE))];
  for (let start = 0, last = false; !last; start += MAX_BLOCK_SIZE) {
    const block = content.subarray(start, start + MAX_BLOCK_SIZE);
    last = start + block.length === content.length;
    const header = new Uint8Array(BLOCK_HEADER_SIZE);
    writeUnsigned(header, 0, BLOCK_HEADER_SIZE, (block.length << 3) | Number(last));
    parts.push(header, block);
  }
  const hash = new Xxh64();
  hash.update(content);
  const checksum = new Uint8Array(4);
  writeUnsigned(checksum, 0, 4, hash.low32());
  return concatBytes([...parts, checksum]);
}
