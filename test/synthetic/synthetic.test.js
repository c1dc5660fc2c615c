import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import {
  computeNumReadsForSize,
  FastqParser,
  generateSyntheticFastqBuffer,
  phredScores,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';

const USUAL = { numReads: 2000, minLength: 100, maxLength: 100 };
const generate = (options) => generateSyntheticFastqBuffer({ ...USUAL, ...options });
const reads = (options) => [
  ...new FastqParser(generate(options), { validate: true, qualityEncoding: options?.qualityEncoding }),
];
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('computeNumReadsForSize', () => {
  it.each([
    [3 * 2 ** 30, 100, 100, 14_708_792],
    [1_000_000, 50, 150, 4651],
    [1000, 10, 21, 23],
    [218, 100, 100, 0],
    [219, 100, 100, 1],
    [0, 0, 0, 0],
    [-5, 1, 1, 0],
  ])('(%i, %i, %i) is %i', (target, least, most, count) => {
    expect(computeNumReadsForSize(target, least, most)).toBe(count);
  });

  it.each([
    [1000, -1, 5],
    [1000, 6, 5],
    [1000, 1.5, 5],
    [Number.NaN, 1, 5],
  ])('refuses (%d, %d, %d)', (...parameters) => {
    expect(() => computeNumReadsForSize(...parameters)).toThrow(RangeError);
  });

  it('lands within 1% of the target', () => {
    const { length } = generate({
      numReads: computeNumReadsForSize(5e6, 50, 150),
      minLength: 50,
      maxLength: 150,
    });
    expect(Math.abs(length / 5e6 - 1)).toBeLessThan(0.01);
  });
});

describeBackends('synthetic reads', () => {
  it('depend on the seed and on nothing else', () => {
    const digest = (seed) =>
      createHash('sha256')
        .update(generate({ seed, minLength: 0 }))
        .digest('hex')
        .slice(0, 16);
    expect(digest(7)).toBe('d17d27aa395a4034');
    expect(new Set([0, 1, -1, 2 ** 32, 2 ** 32 + 1].map(digest)).size).toBe(5);
  });

  it.each([
    [0, 1],
    [1, 1],
    [10, 1],
    [11, 2],
    [1001, 4],
  ])('are numbered, for %i reads, with %i digits', (numReads, digits) => {
    const expected = Array.from(
      { length: numReads },
      (_, index) => `read_${String(index).padStart(digits, '0')}`,
    );
    expect(reads({ numReads }).map((read) => read.header)).toEqual(expected);
  });

  it('have lengths spread evenly, both ends included', () => {
    const counts = Array(5).fill(0);
    for (const { sequence } of reads({ numReads: 10_000, minLength: 0, maxLength: 4 }))
      counts[sequence.length]++;
    expect(counts.map((count) => Math.round(count / 400))).toEqual([5, 5, 5, 5, 5]);
  });

  it.each([0, 0.3, 0.5, 0.83, 1])('have a GC share of %d', (gcBias) => {
    const bases = reads({ gcBias })
      .map((read) => read.sequence)
      .join('');
    for (const [base, share] of Object.entries({ A: 1 - gcBias, T: 1 - gcBias, G: gcBias, C: gcBias })) {
      const found = (bases.split(base).length - 1) / bases.length;
      expect(found).toBeCloseTo(share / 2, share === 0 ? 9 : 2);
    }
  });

  it.each([100, 200_000])("fall in quality towards the 3' end of %i bases, with noise", (length) => {
    const options = { numReads: 200_000 / length, minLength: length, maxLength: length };
    const scores = reads(options).map((read) => phredScores(read.quality));
    const quarters = [0, 1, 2, 3].map((index) =>
      scores.flatMap((read) => [...read.subarray((index * length) / 4, ((index + 1) * length) / 4)]),
    );
    for (const index of [1, 2, 3]) expect(mean(quarters[index])).toBeLessThan(mean(quarters[index - 1]) - 3);
    expect(new Set(quarters[0]).size).toBeGreaterThan(15);
  });

  it.each([
    [{}, 2, 40],
    [{ minPhred: 30, maxPhred: 30 }, 30, 30],
    [{ minPhred: 50 }, 50, 50],
    [{ qualityEncoding: 'solexa', minPhred: 3, maxPhred: 9 }, 3, 9],
    [{ qualityEncoding: 'illumina-1.5', minPhred: 0, maxPhred: 93 }, 2, 62],
  ])('keep to the scores and the encoding of %j', (options, least, most) => {
    const scores = reads(options).flatMap((read) => [...phredScores(read.quality, options.qualityEncoding)]);
    const seen = [...new Set(scores)];
    expect(Math.min(...seen) - least).toBeOneOf([0, 1]);
    expect(Math.max(...seen)).toBe(most);
  });

  it.each([
    { numReads: -1 },
    { numReads: 1e15 },
    { minLength: 101 },
    { gcBias: 1.1 },
    { gcBias: Number.NaN },
    { minPhred: 9, maxPhred: 8 },
    { maxPhred: 94 },
    { seed: 0.5 },
    { qualityEncoding: 'phred' },
  ])('refuse %j', (options) => {
    expect(() => generate(options)).toThrow(RangeError);
  });
});
