import { currentBackend } from '../../lib/backend/loader.js';
import { compressing } from '../../lib/codec/compress.js';

/** `bytes` as BGZF or zstd. */
export function compress(bytes, format) {
  const parts = [];
  const memory = { write: (part) => parts.push(Buffer.from(part)), close() {}, abort() {} };
  const sink = compressing(memory, format, { codecs: currentBackend().codecs, threads: 1, warn() {} });
  sink.write(bytes);
  sink.close();
  return Buffer.concat(parts);
}

const END_BLOCK_SIZE = 28;

/** `bytes` as BGZF whose blocks hold `size` bytes each. */
export function inBlocksOf(bytes, size) {
  const blocks = [];
  for (let start = 0; start < bytes.length; start += size) {
    blocks.push(compress(bytes.subarray(start, start + size), 'bgzf').subarray(0, -END_BLOCK_SIZE));
  }
  return Buffer.concat([...blocks, compress(Buffer.of(), 'bgzf')]);
}
