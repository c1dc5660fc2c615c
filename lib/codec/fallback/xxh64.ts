// XXH64 with seed 0, which zstd uses as its checksum. The packages that have it start asynchronously.
// V8 compiles BigInt arithmetic to machine words where each result is cut to 64 bits.

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap((wrap(value) << bits) | (wrap(value) >> (64n - bits)));
const round = (lane: bigint, word: bigint) => wrap(rotate(lane + word * PRIME_2, 31n) * PRIME_1);

/** Holds input at an aligned address. Shared, as it keeps nothing between calls. */
let words: BigUint64Array | undefined;

/** `round` over whole stripes, written out so that no BigInt is allocated. */
function mixStripes(lanes: BigUint64Array, stripes: BigUint64Array, count: number): void {
  for (let index = 0; index < count; index++) {
    const sum = BigInt.asUintN(64, lanes[index & 3] + stripes[index] * 0xc2b2ae3d27d4eb4fn);
    lanes[index & 3] = BigInt.asUintN(64, ((sum << 31n) | (sum >> 33n)) * 0x9e3779b185ebca87n);
  }
}

/** A running hash. */
export class Xxh64 {
  private readonly lanes = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);
  /** The first `length % STRIPE` bytes are input that doesn't fill a stripe yet. */
  private readonly tail = new Uint8Array(STRIPE);
  private length = 0;

  update(bytes: Uint8Array): void {
    words ??= new BigUint64Array(4096);
    const staged = new Uint8Array(words.buffer);
    for (let start = 0; start < bytes.length; ) {
      const kept = this.length % STRIPE;
      const piece = bytes.subarray(start, start + staged.length - kept);
      staged.set(this.tail);
      staged.set(piece, kept);
      const whole = kept + piece.length - ((kept + piece.length) % STRIPE);
      mixStripes(this.lanes, words, whole / 8);
      this.tail.set(staged.subarray(whole, whole + STRIPE));
      this.length += piece.length;
      start += piece.length;
    }
  }

  /** The low 32 bits of the hash of all the input so far. */
  low32(): number {
    const { lanes, tail } = this;
    const fields = new DataView(tail.buffer);
    let hash = PRIME_5;
    if (this.length >= STRIPE) {
      hash = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
      for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4);
    }
    hash += BigInt(this.length);
    const end = this.length % STRIPE;
    let at = 0;
    for (; at + 8 <= end; at += 8)
      hash = rotate(hash ^ round(0n, fields.getBigUint64(at, true)), 27n) * PRIME_1 + PRIME_4;
    for (; at + 4 <= end; at += 4)
      hash = rotate(hash ^ (BigInt(fields.getUint32(at, true)) * PRIME_1), 23n) * PRIME_2 + PRIME_3;
    for (; at < end; at++) hash = rotate(hash ^ (BigInt(tail[at]) * PRIME_5), 11n) * PRIME_1;
    hash = wrap(hash);
    hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
    hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
