// The layout of one BGZF block: a gzip member whose header states the member's size.

/** A header, up to and with the size field. */
export const HEADER_SIZE = 18;
/** The CRC-32 and the size of the content. */
export const TRAILER_SIZE = 8;
/** The most that a block may take, and the most that it may hold. */
export const MAX_BLOCK_SIZE = 65536;
/** The empty block that ends a file. Its header is every block's, but for the size. */
export const END_BLOCK = Uint8Array.from([
  31, 139, 8, 4, 0, 0, 0, 0, 0, 255, 6, 0, 66, 67, 2, 0, 27, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0,
]);

/** Whether a block's header starts at `bytes[at]`. The time and system fields, bytes 4 to 9, may be anything. */
export function isBlockHeader(bytes: Uint8Array, at: number): boolean {
  for (let index = 0; index < HEADER_SIZE - 2; index = index === 3 ? 10 : index + 1) {
    if (bytes[at + index] !== END_BLOCK[index]) return false;
  }
  return true;
}

/** The size of the block whose header is at `bytes[at]`, or undefined if no block can be that small. */
export function statedBlockSize(bytes: Buffer, at: number): number | undefined {
  const size = bytes.readUInt16LE(at + HEADER_SIZE - 2) + 1;
  return size < END_BLOCK.length ? undefined : size;
}

/** The size of a block's content, from bytes that end as the block does, or undefined if it is too large. */
export function statedContentSize(block: Buffer): number | undefined {
  const size = block.readUInt32LE(block.length - 4);
  return size > MAX_BLOCK_SIZE ? undefined : size;
}

/** The content of a whole block, through node:zlib, or undefined if the block is corrupt. */
export function inflateWithZlib(block: Buffer): Buffer | undefined {
  const size = statedContentSize(block);
  if (size === undefined) return undefined;
  const { inflateRawSync, crc32 } = process.getBuiltinModule('node:zlib');
  const deflated = block.subarray(HEADER_SIZE, -TRAILER_SIZE);
  // Room for a byte too many keeps the output in one piece.
  const options = { info: true, chunkSize: Math.max(size + 1, 64), maxOutputLength: size + 1 };
  let result: { buffer: Buffer; engine: { bytesWritten: number } };
  try {
    result = inflateRawSync(deflated, options) as unknown as typeof result;
  } catch {
    return undefined;
  }
  const { buffer, engine } = result;
  const whole = buffer.length === size && engine.bytesWritten === deflated.length;
  return whole && crc32(buffer) === block.readUInt32LE(block.length - TRAILER_SIZE) ? buffer : undefined;
}
