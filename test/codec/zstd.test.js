import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { History } from '../../lib/codec/fallback/history.js';
import {
  bases,
  clean,
  decode,
  hasTool,
  implementations,
  noise,
  skippableFrame,
  tool,
  truncation,
  uint32,
  zstdFrame,
} from './support.js';

const small = bases(400);
const zstd = (content, ...flags) => tool('zstd', ['-c', ...flags], content);

describe.each(implementations)('%s', (_, options) => {
  const errorOf = (stream) => decode(stream, 'zstd', options).error;

  test('reads raw, run and empty blocks', () => {
    const stream = zstdFrame([small, Buffer.alloc(0), [65, 131_072], [66, 0], [67, 1], Buffer.alloc(0)]);
    expect(decode(stream, 'zstd', options)).toEqual(clean(`${small}${'A'.repeat(131_072)}C`));
  });

  test('takes a window of 128 MiB and refuses any larger, naming the pipe to use', () => {
    expect(decode(zstdFrame([small], [0x00, 17 << 3]), 'zstd', options)).toEqual(clean(small));
    for (const header of [
      [0x00, (17 << 3) + 1],
      [0x00, 0xff],
      [0xe0, ...uint32(0), ...uint32(1)],
    ]) {
      expect(errorOf(zstdFrame([small], header))).toMatchObject({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining('zstd -dc --long=31'),
      });
    }
  });

  test('says that a frame needs a dictionary', () => {
    expect(errorOf(zstdFrame([small], [0x01, 0x38, 7])).message).toContain('needs a dictionary');
  });

  test.each([
    ['a content size that is too small', zstdFrame([small], [0x80, 0x38, ...uint32(399)])],
    ['a content size that is too large', zstdFrame([small, Buffer.alloc(0)], [0x80, 0x38, ...uint32(401)])],
    ['a block larger than the window', zstdFrame([[65, 1025]], [0x00, 0x00])],
    ['a block larger than any may be', zstdFrame([[65, 131_073]], [0x00, 0x50])],
    ['the reserved bit', zstdFrame([small], [0x08, 0x38])],
    ['trailing zeros', Buffer.concat([zstdFrame([small]), Buffer.alloc(4)])],
    ['a trailing newline', Buffer.concat([zstdFrame([small]), Buffer.from('\n')])],
  ])('%s is corrupt', (_, stream) => {
    expect(errorOf(stream).code).toBe('CORRUPT');
  });

  describe.skipIf(!hasTool('zstd'))('what zstd writes', () => {
    test('reads any mix of frames, however it arrives', () => {
      const frames = [
        [skippableFrame(small), ''],
        [skippableFrame(Buffer.alloc(0)), ''],
        [zstd(''), ''],
        [zstd(small), small],
        [zstd(small, '--no-check', '--stream-size=400'), small],
        [zstd('A', '--stream-size=1'), 'A'],
        [zstd(bases(5000), '-19'), bases(5000)],
      ];
      const pieces = fc.array(fc.oneof(fc.nat(3), fc.nat(500)), { maxLength: 5 });
      const property = fc.property(
        fc.array(fc.constantFrom(...frames), { maxLength: 5 }),
        pieces,
        fc.boolean(),
        (chosen, sizes, ready) => {
          const stream = Buffer.concat(chosen.map(([frame]) => frame));
          const result = decode(stream, 'zstd', { ...options, pieces: [...sizes, 1], ready, readSize: 999 });
          expect(result).toEqual(clean(chosen.map(([, content]) => content).join('')));
        },
      );
      fc.assert(property, { seed: 2, numRuns: 100 });
    });

    test('reads enough to start threads, and gives all of it before a wrong checksum', () => {
      const content = Buffer.concat([bases(2_500_000), noise(300_000), Buffer.alloc(300_000), bases(99_999)]);
      const stream = zstd(content);
      expect(decode(stream, 'zstd', { ...options, pieces: [70_001, 0, 13] })).toEqual(clean(content));
      stream[stream.length - 1] ^= 1;
      expect(decode(stream, 'zstd', options)).toMatchObject({
        text: content.toString('latin1'),
        error: { code: 'CORRUPT' },
      });
    });

    test('follows matches to the far end of the window, as it moves', () => {
      const content = Buffer.concat(Array(12).fill(noise(200_000)));
      const stream = zstd(content, '--zstd=wlog=18');
      expect(stream.length).toBeLessThan(content.length / 2);
      expect(decode(stream, 'zstd', options)).toEqual(clean(content));
    });

    test('a cut at any byte inside a frame is an error, after the whole blocks', () => {
      const frames = [zstd(small), skippableFrame(noise(9)), zstd(small, '--stream-size=400')];
      for (const [index, frame] of frames.entries()) {
        const before = Buffer.concat(frames.slice(0, index));
        for (let cut = 1; cut < frame.length; cut++) {
          const { text, error } = decode(Buffer.concat([before, frame.subarray(0, cut)]), 'zstd', options);
          const blocks = Math.min(index, 1) + Number(index !== 1 && cut >= frame.length - 4);
          expect(text).toBe(small.toString().repeat(blocks));
          expect(error.code).toBe('TRUNCATED');
          expect(error.message).toBe(truncation('zstd frame', before.length, before.length + cut));
        }
      }
    });

    test('a changed bit is an error or changes nothing', () => {
      const stream = zstd(small);
      for (let at = 0; at < stream.length; at++) {
        const damaged = Buffer.from(stream);
        damaged[at] ^= 1 << (at % 8);
        const { text, error } = decode(damaged, 'zstd', options);
        if (error) expect(error.name).toBe('SeqlaneError');
        else expect(text).toBe(small.toString());
      }
    });
  });
});

test('the fallback moves no more of its history than it is given, whatever the blocks', () => {
  const history = new History(10_000);
  const content = noise(100_000);
  let moved = 0;
  for (let at = 0; at < content.length; at += 20) {
    const before = history.end;
    history.append(content.subarray(at, at + 20));
    if (history.end !== before + 20) moved += history.end - 20;
  }
  expect(content.subarray(-10_000).equals(history.recent)).toBe(true);
  expect(moved).toBeLessThanOrEqual(content.length);
});

// This takes minutes if the 32 MiB window is moved after each block.
test('the fallback reads very many small blocks under a large window', () => {
  const stream = zstdFrame(Array(60_000).fill(Buffer.from('ACGT\n')), [0x00, 15 << 3]);
  expect(decode(stream, 'zstd', { codecs: undefined, threads: 1 })).toEqual(clean('ACGT\n'.repeat(60_000)));
});

test('the fallback stops where a large window would come into use', () => {
  const stream = zstdFrame(Array(257).fill([65, 131_072]), [0x00, 17 << 3]);
  const { text, error } = decode(stream, 'zstd', { codecs: undefined, threads: 1 });
  expect([text.length, error.code]).toEqual([32 * 2 ** 20, 'LIMIT_EXCEEDED']);
}, 30_000);
