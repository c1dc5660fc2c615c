import { fs } from '../node/builtins.js';
import type { Shard } from '../source/reader-options.js';
import type { PartLabel } from '../stats/parts.js';

const FINGERPRINTED_BYTES = 64 * 1024;

/** Labels a shard by its file's size and both ends, which survive a copy to another machine, as its time does not. */
export function labelPart(file: string, shard: Shard): PartLabel {
  const descriptor = fs.openSync(file, 'r');
  try {
    const fileSize = fs.fstatSync(descriptor).size;
    const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
    const bytes = new Uint8Array(Math.min(fileSize, FINGERPRINTED_BYTES));
    for (const position of [0, fileSize - bytes.length]) {
      hash.update(bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, position)));
    }
    return { ...shard, fileSize, fingerprint: hash.digest('hex') };
  } finally {
    fs.closeSync(descriptor);
  }
}
