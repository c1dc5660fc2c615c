// The browser's codecs, run here beside Node's.
import { gunzipSync, gzipSync, crc32 as zlibCrc32 } from 'node:zlib';
import { FastqParser } from 'seqlane';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { selectBackend } from '../../lib/backend/loader.js';
import { crc32 } from '../../lib/browser/codec-checksum.js';
import { plugInBrowserCodecs } from '../../lib/browser/codecs.js';
import { libraries } from '../../lib/codec/fallback/libraries.js';
import { SourceFault } from '../../lib/core/errors.js';
import { nodeLibraries } from '../../lib/node/zlib.js';
import { BACKENDS } from '../support/backends.js';
import { asyncOutcome, cutStream, outcome } from '../support/inputs.js';
import { bases, bgzf, clean, decode, encode, hasTool, noise, tool, zstdFrame } from './support.js';

const fallback = { codecs: undefined, threads: 1 };
const reads = Buffer.from(Array.from({ length: 40 }, (_, index) => `@r${index}\nACGT\n+\nIIII\n`).join(''));

beforeEach(() => {
  selectBackend('fallback');
  plugInBrowserCodecs();
});

afterAll(() => {
  selectBackend(BACKENDS[0]);
  Object.assign(libraries, nodeLibraries);
});

test("the checksum is zlib's, at any length and alignment", () => {
  const bytes = noise(5000);
  for (let length = 0; length < 5000; length += length < 20 ? 1 : 997) {
    const part = bytes.subarray(length % 5, length);
    expect(crc32(part, 0xfedcba98)).toBe(part.length ? zlibCrc32(part, 0xfedcba98) : 0xfedcba98);
  }
});

test.for(['gzip', 'bgzf', 'zstd', 'bzip2', 'xz'])(
  "%s gives Node's records and errors",
  async (format, { skip }) => {
    const pack = { gzip: gzipSync, bgzf }[format];
    skip(!pack && !hasTool(format), `${format} is not installed`);
    const one = pack ? pack(reads) : tool(format, ['-c'], reads);
    const damaged = Buffer.from(one);
    damaged[one.length >> 1] ^= 4;
    const inputs = [one, one.subarray(0, -9), damaged, reads].map((rest) => Buffer.concat([one, rest]));
    const readAll = (open) =>
      Promise.all(inputs.map((input) => asyncOutcome(() => new FastqParser(open(input)))));

    const fromBytes = await readAll((input) => input);
    plugInBrowserCodecs();
    const fromStreams = await readAll((input) => cutStream(input, 1));
    Object.assign(libraries, nodeLibraries);
    const inNode = await readAll((input) => input);
    expect(inNode.map(({ error }) => error !== undefined)).toEqual([false, true, true, true]);
    expect(inNode[0].records).toHaveLength(80);
    expect(fromBytes).toEqual(inNode);
    expect(fromStreams).toEqual(inNode);
  },
);

test('a synchronous loop reads gzip at once, and other formats after they have been loaded', async () => {
  expect(outcome(() => new FastqParser(gzipSync(reads))).records).toHaveLength(40);
  const open = () => new FastqParser(zstdFrame([reads]));
  expect(outcome(open).error).toMatchObject({
    code: 'CODEC_NOT_LOADED',
    message: expect.stringContaining('for await'),
  });
  expect((await asyncOutcome(open)).records).toHaveLength(40);
  expect(outcome(open).records).toHaveLength(40);
});

test('a decoder that could not be loaded never looks like an end', () => {
  libraries.fzstd = () => {
    throw new SourceFault('CODEC_NOT_LOADED', 'the zstd decoder could not be loaded');
  };
  expect(decode(zstdFrame([reads]), 'zstd', fallback).error.code).toBe('CODEC_NOT_LOADED');
});

test.each([0, 2, 9])('BGZF is written at level %i', (level) => {
  const content = Buffer.concat([noise(70_000), bases(30_000)]);
  const stream = encode(content, 'bgzf', { ...fallback, level });
  expect(gunzipSync(stream).equals(content)).toBe(true);
  expect(decode(stream, 'bgzf', fallback)).toEqual(clean(content));
  expect(stream.length < content.length).toBe(level > 0);
});

test('zstd is written without compression, and with a warning', () => {
  const warnings = [];
  const stream = encode(reads, 'zstd', { ...fallback, warn: (code) => warnings.push(code) });
  Object.assign(libraries, nodeLibraries);
  expect(decode(stream, 'zstd', fallback)).toEqual(clean(reads));
  expect(warnings).toEqual(['ZSTD_NOT_COMPRESSED']);
});
