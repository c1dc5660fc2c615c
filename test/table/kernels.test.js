import { expect, test } from 'vitest';
import { currentBackend } from '../../lib/backend/loader.js';
import { PADDING } from '../../lib/backend/sequence-kernels.js';
import { addon, describeLayers } from '../support/backends.js';
import { seededRandom } from '../support/inputs.js';

const padded = (text, filler) => Buffer.from(text + filler.repeat(PADDING), 'latin1');

function plainly(text) {
  return /^\d{1,16}$/.test(text) && BigInt(text) <= 2n ** 53n ? Number(text) : Number.NaN;
}

describeLayers('parseIntegers', () => {
  test('agrees with a plain loop at every width, with any byte in any place', () => {
    const random = seededRandom(1);
    const texts = [
      '',
      '9007199254740991',
      '9007199254740992',
      '9007199254740993',
      '4294967296',
      '2147483648',
    ];
    for (let width = 1; width <= 18; width++) {
      const digits = Array.from({ length: width }, () => random(10)).join('');
      texts.push(digits, '9'.repeat(width), '0'.repeat(width), '1'.padEnd(width, '0'));
      for (let at = 0; at < width; at++) {
        for (const stray of '/:-. \0\x80\xb0\xb9\xff')
          texts.push(digits.slice(0, at) + stray + digits.slice(at + 1));
      }
    }
    const { kernels } = currentBackend();
    for (const lead of ['', '7', '7'.repeat(20), '\xff'.repeat(20)]) {
      const found = texts.map((text) => {
        const target = new Float64Array(3);
        const pair = Int32Array.of(lead.length, lead.length + text.length);
        kernels.parseIntegers(padded(lead + text, lead[0] ?? '1'), pair, 0, 2, 1, target, 1, 1);
        return target[1];
      });
      expect(found).toEqual(texts.map(plainly));
    }
  });
});

test.skipIf(!addon)('the binding refuses what would leave a buffer', () => {
  const { scanDelimited, parseIntegers } = addon.layers.scalar;
  const bytes = padded('1\t2\n', '\n');
  const table = new Int32Array(8);
  expect(scanDelimited(bytes, 0, 4, 9, 2, table)).toBe(1);
  expect(scanDelimited(bytes, 0, 4, 9, 2, table.subarray(0, 7))).toBe(0);
  for (const call of [
    () => scanDelimited(bytes, 0, 5, 9, 2, table),
    () => scanDelimited(bytes, 0, 4, 256, 2, table),
    () => scanDelimited(bytes, 0, 4, 9, 0, table),
    () => scanDelimited(bytes, 0, 4, 9, 2, new Int32Array(1)),
    () => parseIntegers(bytes, table, 2, 2, 4, new Float64Array(4), 0, 1),
    () => parseIntegers(bytes, table, 2, 2, 2, new Float64Array(4), 1, 3),
  ]) {
    expect(call).toThrow(RangeError);
  }
  expect(() => parseIntegers(bytes, table, 2, 2, 1, table, 0, 1)).toThrow(TypeError);
  const target = new Float64Array(2);
  parseIntegers(bytes, Int32Array.of(-5, 1, 2, 2 ** 30), 0, 2, 2, target, 0, 1);
  expect([...target]).toEqual([Number.NaN, Number.NaN]);
});
