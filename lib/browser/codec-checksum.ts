// gzip's CRC-32, eight bytes a step. pako has it too, but takes a byte a step and doesn't export it.

const POLYNOMIAL = 0xedb88320;

/** Entry `256 * n + byte` is the checksum's share of `byte` when `n` more follow it. */
let shares: Int32Array | undefined;

function makeShares(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let index = 0; index < table.length; index++) {
    let value = index < 256 ? index : table[index - 256];
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? POLYNOMIAL : 0);
    table[index] = value;
  }
  return table;
}

/** Goes on from `checksum`, that of the bytes before. */
export function crc32(bytes: Uint8Array, checksum = 0): number {
  shares ??= makeShares();
  const table = shares;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let value = ~checksum;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    const low = value ^ words.getInt32(at, true);
    const high = words.getInt32(at + 4, true);
    value =
      table[1792 + (low & 255)] ^
      table[1536 + ((low >>> 8) & 255)] ^
      table[1280 + ((low >>> 16) & 255)] ^
      table[1024 + (low >>> 24)] ^
      table[768 + (high & 255)] ^
      table[512 + ((high >>> 8) & 255)] ^
      table[256 + ((high >>> 16) & 255)] ^
      table[high >>> 24];
  }
  for (; at < bytes.length; at++) value = (value >>> 8) ^ table[(value ^ bytes[at]) & 255];
  return ~value >>> 0;
}
