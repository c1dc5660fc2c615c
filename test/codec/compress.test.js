import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { compressing, pieceCompressor } from '../../lib/codec/compress.js';
import { libraries } from '../../lib/codec/fallback/libraries.js';
import {
  bases,
  bgzf,
  clean,
  decode,
  encode,
  hasTool,
  implementations,
  memorySink,
  noise,
  tool,
} from './support.js';

const large = Buffer.concat([bases(4_000_000), noise(500_000)]);
const samples = [0, 1, 31, 32, 77, 0xff00, 4 * 0xff00, 2 ** 21].map((size) =>
  large.subarray(-size || large.length),
);
const fallback = { codecs: undefined, threads: 1 };

describe.each(implementations)('%s', (_, options) => {
  describe.each([
    ['bgzf', 'bgzip'],
    ['zstd', 'zstd'],
  ])('%s', (format, toolName) => {
    const open = (sink, level) => compressing(sink, format, { ...options, level, warn() {} });

    test('is read back, at the sizes where blocks and frames end', () => {
      for (const content of samples) {
        expect(decode(encode(content, format, options), format, fallback)).toEqual(clean(content));
      }
    }, 30_000);

    test.skipIf(!hasTool(toolName))(`is read by ${toolName}`, () => {
      for (const content of [...samples.slice(0, 5), large]) {
        expect(tool(toolName, ['-dc'], encode(content, format, options)).equals(content)).toBe(true);
      }
    });

    test('is the same for any writes and any threads', () => {
      const expected = encode(large, format, { ...options, threads: 1 });
      expect(encode(large, format, options, 997).equals(expected)).toBe(true);
    });

    test.each([0, 1, 0xff00, 2 ** 21, large.length])(
      'never looks whole when aborted after %i bytes',
      (size) => {
        const sink = memorySink();
        const encoder = open(sink, 1);
        if (size > 0) encoder.write(large.subarray(0, size));
        encoder.abort();
        expect(sink.calls).toEqual(['abort']);
        expect(decode(sink.bytes(), format, options).error.code).toBe('TRUNCATED');
        if (size === 0 && hasTool(toolName)) {
          expect(() => tool(format === 'bgzf' ? 'gzip' : 'zstd', ['-t'], sink.bytes())).toThrow();
        }
        expect(() => encoder.write(large)).toThrow('closed or aborted');
      },
    );

    test('delivers each independent piece once, in order', () => {
      const delivered = [];
      const compressor = pieceCompressor(format, { ...options, level: 1, warn() {} }, (piece) =>
        delivered.push(Buffer.from(piece)),
      );
      const sizes = [0, compressor.pieceSize, 1, ...Array(40).fill(30_000), 0];
      const pieces = sizes.map((size, index) => large.subarray(-size - index - 1, -index - 1));
      for (const piece of pieces) compressor.add(piece);
      compressor.flush();
      compressor.close();
      const texts = delivered.map((piece) => decode(piece, format, { ...options, partial: true }));
      expect(texts).toEqual(pieces.map(clean));
    });

    test('cannot be completed after a failed write', () => {
      const sink = memorySink();
      sink.write = () => {
        throw new Error('the disk is full');
      };
      const encoder = open(sink);
      expect(() => encoder.write(samples[1])).toThrow('the disk is full');
      expect(() => encoder.close()).toThrow('closed or aborted');
      expect(sink.calls).toEqual(['abort']);
    });

    test('closes its sink once, and then leaves it alone', () => {
      const sink = memorySink();
      const encoder = open(sink);
      encoder.close();
      encoder.close();
      encoder.abort();
      expect(sink.calls).toEqual(['close']);
    });

    test.each([-1, 1.5, 20, '3'])('refuses level %j', (level) => {
      expect(() => open(memorySink(), level)).toThrow(RangeError);
    });
  });

  test('BGZF of every level is gzip, with the standard end block, and shrinks unless the level is 0', () => {
    const content = large.subarray(0, 70_000);
    for (let level = 0; level <= 9; level++) {
      const stream = encode(content, 'bgzf', { ...options, level });
      expect(gunzipSync(stream).equals(content)).toBe(true);
      expect(stream.subarray(-28)).toEqual(bgzf(Buffer.alloc(0)));
      expect(stream.length < content.length / 2).toBe(level > 0);
    }
  });

  test('zstd has a checksum, and either shrinks or warns', () => {
    const warnings = [];
    const stream = encode(bases(70_000), 'zstd', { ...options, warn: (code) => warnings.push(code) });
    const able = options.codecs !== undefined || libraries.zstdCompressor() !== undefined;
    expect(stream[4] & 4).toBe(4);
    expect([stream.length < 35_000, warnings]).toEqual(able ? [true, []] : [false, ['ZSTD_NOT_COMPRESSED']]);
  });
});
