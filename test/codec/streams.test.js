// bzip2 and xz.
import { describe, expect, test } from 'vitest';
import { decompressed } from '../../lib/codec/decompress.js';
import {
  bases,
  clean,
  decode,
  hasTool,
  implementations,
  noise,
  sourceOf,
  tool,
  truncation,
} from './support.js';

const small = bases(150);
const large = Buffer.concat([bases(1_100_000), noise(120_000), Buffer.alloc(700_000, 'N')]);
// Neither format has work for more than two threads.
const distinct = implementations.slice(0, 3);

const made = new Map();
function pack(format, content, ...flags) {
  const key = `${format} ${content.length} ${flags}`;
  if (!made.has(key)) made.set(key, tool(format, ['-c', format === 'xz' ? '-0' : '-1', ...flags], content));
  return made.get(key);
}

describe.for(['bzip2', 'xz'])('%s', (format) => {
  describe.skipIf(!hasTool(format)).each(distinct)('%s', (_, options) => {
    const read = (stream, more) => decode(stream, format, { ...options, ...more });

    test('reads many blocks, of text, noise and runs', () => {
      const stream = format === 'xz' ? pack(format, large, '--block-size=500000') : pack(format, large);
      expect(read(stream, { pieces: [70_001, 0, 13] })).toEqual(clean(large));
    });

    test.each([[[Infinity]], [[1]], [[0, 7]]])('reads several streams, in pieces of %j', (pieces) => {
      const contents = [small, '', 'A', small, ''];
      const stream = Buffer.concat(contents.map((content) => pack(format, content)));
      expect(read(stream, { pieces, ready: false, readSize: 99 })).toEqual(clean(contents.join('')));
    });

    test('reads a stream that holds another', () => {
      const inner = Buffer.concat([noise(3000), pack(format, small), noise(3001)]);
      expect(read(pack(format, inner))).toEqual(clean(inner));
    });

    test('a cut at any byte is an error that says where the input ended', () => {
      const stream = pack(format, small);
      for (const before of [Buffer.alloc(0), stream]) {
        for (let cut = 1; cut < stream.length; cut++) {
          const { text, error } = read(Buffer.concat([before, stream.subarray(0, cut)]));
          expect(error).toMatchObject({
            code: 'TRUNCATED',
            message: truncation(`${format} stream`, before.length, before.length + cut),
          });
          expect(text).toBe(
            `${small}${small}`.slice(0, Math.max(text.length, before.length && small.length)),
          );
        }
      }
    });

    test('a changed bit is an error or changes nothing', () => {
      const stream = pack(format, small);
      for (let at = 0; at < stream.length; at++) {
        const damaged = Buffer.from(stream);
        damaged[at] ^= 1 << (at % 8);
        const { text, error } = read(damaged);
        if (error) expect(['CORRUPT', 'TRUNCATED']).toContain(error.code);
        else expect(text).toBe(small.toString());
      }
    });

    test('other data after a stream is an error that says what it looks like', () => {
      const stream = pack(format, small);
      const { text, error } = read(Buffer.concat([stream, Buffer.from('>plain\nACGT\n')]));
      expect([text, error.code]).toEqual([small.toString(), 'CORRUPT']);
      expect(error.message).toContain(
        `byte ${stream.length}, but found other data, which looks like plain text`,
      );
    });

    test('reads two inputs in step, as a pair does', () => {
      const contents = [large.subarray(0, 250_000), large.subarray(7, 250_001)];
      const decoders = contents.map((content) =>
        decompressed(sourceOf(pack(format, content)), format, options),
      );
      const target = Buffer.alloc(30_000);
      const texts = ['', ''];
      for (let turn = 0; turn < 60; turn++) {
        texts[turn % 2] += target.toString('latin1', 0, decoders[turn % 2].read(target, 0, target.length));
      }
      expect(texts).toEqual(contents.map(String));
    });
  });
});

describe.skipIf(!hasTool('bzip2')).each(distinct)('bzip2: %s', (_, options) => {
  test.each([0xff, 0])('gives out nothing of a damaged block (%#)', (filler) => {
    const content = large.subarray(0, 250_000);
    const damaged = Buffer.from(pack('bzip2', content));
    damaged.fill(filler, damaged.length / 2, damaged.length / 2 + 40);
    const { text, error } = decode(damaged, 'bzip2', options);
    expect(error.code).toBe('CORRUPT');
    expect(Math.round(text.length / 10_000)).toBe(10);
    expect(text).toBe(content.toString('latin1', 0, text.length));
  });
});

describe.skipIf(!hasTool('xz')).each(distinct)('xz: %s', (_, options) => {
  const read = (...parts) => decode(Buffer.concat(parts), 'xz', options);

  test('takes padding only in fours', () => {
    const stream = pack('xz', small);
    expect(read(stream, Buffer.alloc(8), stream, Buffer.alloc(4))).toEqual(clean(`${small}${small}`));
    expect(read(stream, Buffer.alloc(3)).error.code).toBe('CORRUPT');
    expect(read(stream, Buffer.alloc(5), stream).error.code).toBe('CORRUPT');
  });

  test('takes the dictionary of xz -9 and refuses any larger, naming the pipe to use', () => {
    const withDictionary = (size) => pack('xz', small, `--lzma2=preset=0,dict=${size}MiB`);
    expect(read(withDictionary(64))).toEqual(clean(small));
    expect(read(withDictionary(96)).error).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringMatching(/64 MiB.*xz -dc/),
    });
  });

  test.each(['none', 'crc32', 'crc64'])('reads the check %s', (check) => {
    expect(read(pack('xz', small, `--check=${check}`))).toEqual(clean(small));
  });

  test.each([[['--check=sha256']], [['--delta', '--lzma2=preset=0']]])('%j needs the addon', (flags) => {
    const result = read(pack('xz', small, ...flags));
    if (options.codecs) expect(result).toEqual(clean(small));
    else
      expect(result.error).toMatchObject({
        code: 'UNSUPPORTED_COMPRESSION',
        message: expect.stringContaining('xz -dc'),
      });
  });
});
