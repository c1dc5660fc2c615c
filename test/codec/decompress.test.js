import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decompressed } from '../../lib/codec/decompress.js';
import { PENDING } from '../../lib/core/stages.js';
import { bases, bgzfBlocks, clean, decode, implementations, sourceOf } from './support.js';

const content = bases(3_000_000);
const blocks = bgzfBlocks(content);
const stream = Buffer.concat(blocks);
const target = Buffer.alloc(50_000);

describe.each(implementations)('%s', (_, options) => {
  const open = (source) => decompressed(source, 'bgzf', { ...options, warn() {} });

  test('waits on a source only when it has nothing left to give', () => {
    const source = sourceOf(stream, { pieces: blocks.map((block) => block.length), ready: false });
    const decoder = open(source);
    for (let total = 0; total < content.length; ) {
      total += decoder.read(target, 0, target.length);
      expect(source.reads).toBe(Math.ceil(total / 0xff00));
    }
    expect(decoder.isReady()).toBe(false);
    decoder.close();
  });

  test('passes on PENDING, and goes on afterwards', () => {
    const decoder = open(sourceOf(gzipSync('ACGT'), { pieces: [5, 0, 100], ready: false }));
    expect([0, 1, 2, 3].map(() => decoder.read(target, 0, 10))).toEqual([PENDING, 4, 0, 0]);
    expect(decoder.isReady()).toBe(true);
  });

  test("gives what it read ahead before the source's own error", () => {
    const source = sourceOf(Buffer.concat(blocks.slice(0, 40)));
    const failure = new Error('the disk failed');
    const read = (...range) => {
      const count = source.read(...range);
      if (count === 0) throw failure;
      return count;
    };
    const result = decode({ ...source, read }, 'bgzf', options);
    expect(result).toEqual({ ...clean(content.subarray(0, 40 * 0xff00)), error: failure });
  });

  test('throws a fault again on each later read', () => {
    const decoder = open(sourceOf(stream.subarray(0, 100)));
    for (const _ of [1, 2]) expect(() => decoder.read(target, 0, 10)).toThrow('truncated');
  });

  test('reads from another decoder', () => {
    const inner = open(sourceOf(gzipSync(stream, { level: 1 })));
    expect(decode(inner, 'bgzf', options)).toEqual(clean(content));
  });

  test('closes its source, at work or not, and may be closed again', () => {
    for (const reads of [0, 30]) {
      const source = sourceOf(stream);
      const decoder = open(source);
      for (let count = 0; count < reads; count++) decoder.read(target, 0, target.length);
      decoder.close();
      decoder.close();
      expect(source.closed).toBe(true);
    }
  });
});
