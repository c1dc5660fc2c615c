// The fallback passes a gzip member between node:zlib and pako, block by block. The result must be pako's alone.
import { constants, crc32, deflateRawSync, gzipSync, inflateRawSync } from 'node:zlib';
import { afterEach, expect, test } from 'vitest';
import { leadIn } from '../../lib/codec/fallback/inflater.js';
import { libraries } from '../../lib/codec/fallback/libraries.js';
import { nodeLibraries } from '../../lib/node/zlib.js';
import { bases, clean, decode, noise, seeded, uint32 } from './support.js';

const fallback = { codecs: undefined, threads: 1 };
const content = Buffer.concat([bases(150_000), noise(20_000), Buffer.alloc(40_000, 'ab'), bases(90_000, 2)]);
// Little memory makes zlib end its blocks early, at every bit of a byte.
const member = gzipSync(content, { memLevel: 7, level: 3 });

afterEach(() => Object.assign(libraries, nodeLibraries));

test.each([1, 2, 3, 4, 5, 6, 7])('a lead-in lets zlib start at bit %i', (bit) => {
  const deflated = deflateRawSync('ACGT');
  const moved = BigInt(`0x${Buffer.from(deflated).reverse().toString('hex')}`) << BigInt(bit);
  const bytes = Buffer.from(moved.toString(16).padStart(2 * deflated.length + 2, '0'), 'hex').reverse();
  const stream = Buffer.concat([leadIn(bit, bytes[0] | ((1 << bit) - 1)), bytes.subarray(1)]);
  expect(inflateRawSync(stream).toString()).toBe('ACGT');
});

test('node:zlib does most of the work', () => {
  let inflated = 0;
  libraries.inflateBlock = (...parameters) => {
    const block = nodeLibraries.inflateBlock(...parameters);
    inflated += block?.content.length ?? 0;
    return block;
  };
  expect(decode(member, 'gzip', fallback)).toEqual(clean(content));
  expect(inflated).toBeGreaterThan(0.7 * content.length);
});

test('the stream may change hands at any block, with every strategy and flush', () => {
  const random = seeded(5);
  libraries.inflateBlock = (...parameters) =>
    random(3) ? nodeLibraries.inflateBlock(...parameters) : undefined;
  const { Z_DEFAULT_STRATEGY, Z_FILTERED, Z_HUFFMAN_ONLY, Z_RLE, Z_FIXED, Z_SYNC_FLUSH, Z_FULL_FLUSH } =
    constants;
  for (const strategy of [Z_DEFAULT_STRATEGY, Z_FILTERED, Z_HUFFMAN_ONLY, Z_RLE, Z_FIXED]) {
    for (const memLevel of [1, 6, 7]) {
      const half = content.length / 2;
      const finishFlush = random(2) ? Z_SYNC_FLUSH : Z_FULL_FLUSH;
      const stream = Buffer.concat([
        member.subarray(0, 10),
        deflateRawSync(content.subarray(0, half), { strategy, memLevel, level: 1, finishFlush }),
        deflateRawSync(content.subarray(half), {
          strategy,
          memLevel,
          level: 3,
          dictionary: content.subarray(0, half),
        }),
        uint32(crc32(content)),
        uint32(content.length),
      ]);
      const pieces = [1 + random(200_000), 1 + random(9)];
      expect(decode(stream, 'gzip', { ...fallback, pieces, ready: memLevel !== 7 })).toEqual(clean(content));
    }
  }
});

test('cut and damaged members give the same bytes and the same error as pako alone', () => {
  const random = seeded(6);
  for (let round = 0; round < 40; round++) {
    const at = random(member.length);
    const damaged = Buffer.from(round % 4 ? member : member.subarray(0, at));
    if (round % 4) damaged.fill(random(256), at, Math.min(at + 1 + random(3) ** 5, member.length));
    const [byBoth, byPako] = [nodeLibraries.inflateBlock, undefined].map((inflateBlock) => {
      libraries.inflateBlock = inflateBlock;
      const { text, error } = decode(damaged, 'gzip', fallback);
      return [text.length, crc32(text), error?.message];
    });
    expect(byBoth, `round ${round}`).toEqual(byPako);
  }
});
