import { concatBytes, writeUnsigned } from '../../core/bytes.js';
import { END_BLOCK, HEADER_SIZE, TRAILER_SIZE } from '../bgzf-block.js';
import { Status } from '../transcoder.js';
import { libraries } from './libraries.js';
import type { Coroutine, Input } from './transcoder.js';
import { Xxh64 } from './xxh64.js';
import { BLOCK_HEADER_SIZE, HAS_CHECKSUM, MAGIC, MAX_BLOCK_SIZE, windowDescriptor } from './zstd-frame.js';

/** As in bgzip: a block stays within 64 KiB even if its content doesn't shrink. */
const BGZF_CONTENT_SIZE = 0xff00;
const ZSTD_CONTENT_SIZE = 2 * 2 ** 20;

/** Whether `encodeZstd` can make its output smaller than its input. */
export function hasZstdCompressor(): boolean {
  return libraries.zstdCompressor() !== undefined;
}

/** Encodes BGZF, with its end block. */
export function* encodeBgzf(input: Input, level: number): Coroutine {
  while ((yield* input.need(BGZF_CONTENT_SIZE)) || input.available > 0) {
    const content = input.take(BGZF_CONTENT_SIZE);
    const deflated = libraries.deflateRaw(content, level);
    const block = concatBytes([
      END_BLOCK.subarray(0, HEADER_SIZE),
      deflated,
      END_BLOCK.subarray(-TRAILER_SIZE),
    ]);
    writeUnsigned(block, HEADER_SIZE - 2, 2, block.length - 1);
    writeUnsigned(block, block.length - TRAILER_SIZE, 4, libraries.crc32(content));
    writeUnsigned(block, block.length - 4, 4, content.length);
    yield block;
  }
  yield END_BLOCK;
  return Status.ended;
}

/** Encodes zstd frames with checksums: at least one, as a file of no bytes is not zstd. */
export function* encodeZstd(input: Input, level: number): Coroutine {
  const compress = libraries.zstdCompressor() ?? storedFrame;
  do {
    yield* input.need(ZSTD_CONTENT_SIZE);
    const content = input.take(ZSTD_CONTENT_SIZE);
    yield compress(content, level);
  } while (yield* input.need(1));
  return Status.ended;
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
