// The addon's own inflater, held to zlib. The large streams are long enough to be decoded ahead on other threads.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { constants, crc32, createGzip, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decompressed } from '../../lib/codec/decompress.js';
import { SHARED } from '../support/inputs.js';
import {
  decode,
  hasTool,
  implementations,
  nativeCodecs,
  noise,
  seeded,
  sourceOf,
  tool,
  uint32,
} from './support.js';

/** Reads whose names repeat, whose bases don't, and whose qualities come in runs. */
function makeReads(count) {
  const random = seeded(7);
  const letters = (alphabet, longestRun) => {
    let text = '';
    while (text.length < 150) text += alphabet[random(alphabet.length)].repeat(1 + random(longestRun));
    return text.slice(0, 150);
  };
  const read = (_, index) =>
    `@A00123:45:HXXXXDSXX:1:1101:${random(30_000)}:${index} 1:N:0:ACGTACGT\n` +
    `${letters('ACGT', 1)}\n+\n${letters('#,:<AFFJJJ5789', 3)}\n`;
  return Buffer.from(Array.from({ length: count }, read).join(''));
}

const reads = makeReads(16_000);
const member = gzipSync(reads, { level: 2 });
const HEADER = member.subarray(0, 10);
const THREADS = [1, 2, 8];

const wrap = (deflated, checksum, size) =>
  Buffer.concat([HEADER, ...deflated, deflateRawSync(''), uint32(checksum), uint32(size % 2 ** 32)]);

/** What decoding gives, in a form that is quick to compare and to print. */
function outcome(stream, options) {
  const { text, error } = decode(stream, 'gzip', options);
  return { size: text.length, checksum: crc32(Buffer.from(text, 'latin1')), error: error?.message };
}

function expectOnAllThreads(stream, expected, options) {
  for (const threads of THREADS) {
    expect(outcome(stream, { codecs: nativeCodecs, threads, ...options }), `${threads} threads`).toEqual(
      expected,
    );
  }
}

const sound = (content) => ({ size: content.length, checksum: crc32(content), error: undefined });
const expectAsZlib = (stream) => expectOnAllThreads(stream, sound(gunzipSync(stream)));
/** The fallback runs a port of zlib, which also gives the bytes before a fault. */
const byFallback = (stream) => outcome(stream, { codecs: undefined, threads: 1 });

const levels = (first, last, prefix = '-') =>
  Array.from({ length: last - first + 1 }, (_, index) => [`${prefix}${first + index}`]);

describe.skipIf(!nativeCodecs)('the inflater', () => {
  test.for([
    ['gzip', ['-c'], [...levels(1, 9), ['--rsyncable']]],
    ['pigz', ['-c'], [...levels(0, 9), ['-i'], ['--rsyncable'], ['-H'], ['-U']]],
    ['igzip', ['-c'], levels(0, 3)],
    ['libdeflate-gzip', ['-c'], levels(1, 12)],
    ['bgzip', ['-c'], levels(0, 9, '-l')],
    ['busybox', ['gzip', '-c'], [[]]],
    ['7z', ['a', 'any', '-tgzip', '-si', '-so'], [['-mx1'], ['-mx5']]],
  ])('reads what %s writes at every level', ([name, flags, variants], { skip }) => {
    skip(!hasTool(name), `${name} is not installed`);
    const members = variants.map((variant, index) =>
      tool(name, [...flags, ...variant], reads.subarray(1000 * index, 1000 * index + 150_000)),
    );
    const once = Buffer.concat(members);
    expectAsZlib(Buffer.concat(Array(Math.ceil(1_500_000 / once.length)).fill(once)));
  });

  const FLUSHES = ['Z_PARTIAL_FLUSH', 'Z_SYNC_FLUSH', 'Z_FULL_FLUSH', 'Z_BLOCK', 'Z_NO_FLUSH'];
  test.each(['Z_DEFAULT_STRATEGY', 'Z_FILTERED', 'Z_HUFFMAN_ONLY', 'Z_RLE', 'Z_FIXED'])(
    'reads %s with every kind of flush',
    async (strategy) => {
      const gzip = createGzip({ level: 4, strategy: constants[strategy] });
      const random = seeded(3);
      for (let at = 0, size = 0; at < 1_500_000; at += size) {
        size = random(2 ** (4 + random(14)));
        gzip.write(reads.subarray(at, at + size));
        gzip.flush(constants[FLUSHES[random(FLUSHES.length)]]);
      }
      const stream = await buffer(gzip.end());
      expectAsZlib(Buffer.concat([stream, stream, stream]));
    },
  );

  test('takes no block of a gzip file inside gzip for its own', () => {
    const flushed = { finishFlush: constants.Z_SYNC_FLUSH };
    // Blocks with codes of their own keep the search going, between stored ones that are full of real headers.
    const pieces = Array.from({ length: 10 }, (_, index) => [
      [reads.subarray(0, 50_000), 6],
      [member.subarray(150_000 * index, 150_000 * index + 200_000), 0],
    ]).flat();
    const content = Buffer.concat(pieces.map(([piece]) => piece));
    const deflated = pieces.map(([piece, level]) => deflateRawSync(piece, { ...flushed, level }));
    expectOnAllThreads(wrap(deflated, crc32(content), content.length), sound(content));
    expectOnAllThreads(gzipSync(member, { level: 1 }), sound(member));
  });

  test('goes on where a stretch had more tokens than room for them', () => {
    const twoLetters = noise(1_000_000).map((byte) => 65 + (byte & 1));
    const stream = gzipSync(twoLetters, { strategy: constants.Z_HUFFMAN_ONLY });
    expectAsZlib(Buffer.concat(Array(8).fill(stream)));
  });

  test.each([0.55, 0.8, 0.9999])('cut at %f of its length, a stream gives all that zlib gives', (share) => {
    const stream = member.subarray(0, Math.floor(share * member.length));
    const expected = byFallback(stream);
    expect(expected.error).toMatch(/truncated/);
    expectOnAllThreads(stream, expected, { pieces: [65_536, 1, 70_001] });
  });

  test.each([1, 2, 3, 4])("damaged, a stream gives zlib's bytes and then the error (%i)", (seed) => {
    const random = seeded(seed * 99_991);
    const stream = Buffer.from(member);
    const at = member.length / 2 + random(member.length / 3);
    noise(seed % 2 ? 1 : 60_000).copy(stream, Math.floor(at));
    const expected = byFallback(stream);
    expect(expected.error).toMatch(/corrupt/);
    expectOnAllThreads(stream, expected);
  });

  test('a match may not reach into the member before, also when it was decoded ahead', () => {
    const dictionary = reads.subarray(-30_000);
    const content = Buffer.concat([reads.subarray(0, 2000), dictionary]);
    const stream = Buffer.concat([
      member,
      HEADER,
      deflateRawSync(content, { dictionary }),
      Buffer.alloc(8),
      member,
    ]);
    const expected = byFallback(stream);
    expect(expected.error).toContain(`byte ${member.length}`);
    expectOnAllThreads(stream, expected);
  });

  test('reads a bomb of over 4 GiB in little memory', () => {
    const zeros = Buffer.alloc(2 ** 22);
    const repeats = 1025;
    const part = deflateRawSync(zeros, { finishFlush: constants.Z_FULL_FLUSH });
    let checksum = 0;
    for (let index = 0; index < repeats; index++) checksum = crc32(zeros, checksum);
    const source = sourceOf(wrap(Array(repeats).fill(part), checksum, repeats * zeros.length));
    const decoder = decompressed(source, 'gzip', { codecs: nativeCodecs, threads: 2, warn() {} });
    const before = process.memoryUsage.rss();
    let [size, growth] = [0, 0];
    for (let count = 1, calls = 0; count > 0; size += count) {
      count = decoder.read(zeros, 0, zeros.length);
      if (calls++ % 256 === 0) growth = Math.max(growth, process.memoryUsage.rss() - before);
    }
    expect(size).toBe(repeats * zeros.length);
    expect(growth).toBeLessThan(50e6);
  });
});

test.for(implementations)('%s reads a stream whose block ends as a buffer fills', ([, options], { skip }) => {
  const path = join(SHARED, 'ordinary/gzip-refused-on-arm64.txt.gz');
  skip(!existsSync(path), 'the shared files are absent');
  const stream = readFileSync(path);
  expect(outcome(stream, options)).toEqual(sound(gunzipSync(stream)));
});
