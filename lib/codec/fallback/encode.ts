import { END_BLOCK, HEADER_SIZE, TRAILER_SIZE } from '../bgzf-block.js';
import { Status } from '../transcoder.js';
import type { Coroutine, Input } from './transcoder.js';
import { Xxh64 } from './xxh64.js';
import { BLOCK_HEADER_SIZE, HAS_CHECKSUM, MAGIC, MAX_BLOCK_SIZE, windowDescriptor } from './zstd-frame.js';

/** As in bgzip: a block stays within 64 KiB even if its content doesn't shrink. */
const BGZF_CONTENT_SIZE = 0xff00;
const ZSTD_CONTENT_SIZE = 2 * 2 ** 20;

/** What node:zlib has since Node 22.15. */
interface ZlibWithZstd {
  zstdCompressSync?(bytes: Uint8Array, options: { params: Record<number, number> }): Buffer;
  constants: Record<string, number>;
}

const zlibWithZstd = () => process.getBuiltinModule('node:zlib') as ZlibWithZstd;

/** Whether `encodeZstd` can make its output smaller than its input. */
export function hasZstdCompressor(): boolean {
  return zlibWithZstd().zstdCompressSync !== undefined;
}

/** Encodes BGZF, with its end block. */
export function* encodeBgzf(input: Input, level: number): Coroutine {
  const { deflateRawSync, crc32 } = process.getBuiltinModule('node:zlib');
  while ((yield* input.need(BGZF_CONTENT_SIZE)) || input.available > 0) {
    const content = input.take(BGZF_CONTENT_SIZE);
    const deflated = deflateRawSync(content, { level });
    const block = Buffer.concat(
      [END_BLOCK.subarray(0, HEADER_SIZE), deflated],
      HEADER_SIZE + deflated.length + TRAILER_SIZE,
    );
    block.writeUInt16LE(block.length - 1, HEADER_SIZE - 2);
    block.writeUInt32LE(crc32(content), block.length - TRAILER_SIZE);
    block.writeUInt32LE(content.length, block.length - 4);
    yield block;
  }
  yield END_BLOCK;
  return Status.ended;
}

/** Encodes zstd frames with checksums: at least one, as a file of no bytes is not zstd. */
export function* encodeZstd(input: Input, level: number): Coroutine {
  const { zstdCompressSync, constants } = zlibWithZstd();
  const params = { [constants.ZSTD_c_compressionLevel]: level, [constants.ZSTD_c_checksumFlag]: 1 };
  do {
    yield* input.need(ZSTD_CONTENT_SIZE);
    const content = input.take(ZSTD_CONTENT_SIZE);
    yield zstdCompressSync ? zstdCompressSync(content, { params }) : storedFrame(content);
  } while (yield* input.need(1));
  return Status.ended;
}

/** A frame of raw blocks. */
function storedFrame(content: Buffer): Buffer {
  const parts: Uint8Array[] = [Uint8Array.of(...MAGIC, HAS_CHECKSUM, windowDescriptor(MAX_BLOCK_SIZE))];
  for (let start = 0, last = false; !last; start += MAX_BLOCK_SIZE) {
    const block = content.subarray(start, start + MAX_BLOCK_SIZE);
    last = start + block.length === content.length;
    const header = Buffer.alloc(BLOCK_HEADER_SIZE);
    header.writeUIntLE((block.length << 3) | Number(last), 0, BLOCK_HEADER_SIZE);
    parts.push(header, block);
  }
  const hash = new Xxh64();
  hash.update(content);
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(hash.low32());
  return Buffer.concat([...parts, checksum]);
}
