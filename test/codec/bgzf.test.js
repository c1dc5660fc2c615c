import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { findBlock, inflateBlock, readBlockInfo } from '../../lib/codec/bgzf.js';
import { bases, bgzf, bgzfBlock, bgzfBlocks, implementations } from './support.js';

/** Its reads are short, as a file's may be. */
const fileOf = (bytes) => ({
  size: bytes.length,
  readAt: (target, position) => bytes.copy(target, 0, position, position + Math.min(target.length, 5000)),
});

function startsOf(blocks) {
  const starts = [0];
  for (const block of blocks) starts.push(starts.at(-1) + block.length);
  return starts;
}

const content = bases(200_000);
const blocks = bgzfBlocks(content, 30_000);
const starts = startsOf(blocks);
const stream = Buffer.concat(blocks);

describe('readBlockInfo', () => {
  test('gives both sizes', () => {
    expect(readBlockInfo(fileOf(stream), starts[1])).toEqual({
      compressedSize: blocks[1].length,
      size: 30_000,
    });
    expect(readBlockInfo(fileOf(stream), starts.at(-2))).toEqual({ compressedSize: 28, size: 0 });
  });

  test('tells a cut block from other data', () => {
    const block = bgzfBlock(bases(50));
    for (let cut = 0; cut < block.length; cut++) {
      expect(() => readBlockInfo(fileOf(block.subarray(0, cut)), 0)).toThrow('truncated');
    }
    expect(() => readBlockInfo(fileOf(stream), 1)).toThrow('expected a BGZF block at compressed byte 1');
    expect(() => readBlockInfo(fileOf(gzipSync(content)), 0)).toThrow('expected a BGZF block');
  });
});

describe.each(implementations.slice(0, 2))('inflateBlock, %s', (_, { codecs }) => {
  test('gives each block', () => {
    const parts = starts.slice(0, -1).map((start) => inflateBlock(fileOf(stream), start, codecs));
    expect(Buffer.concat(parts).equals(content)).toBe(true);
  });

  test.each([1000, 8, 4, 1])('refuses a block with a wrong byte %i from its end', (back) => {
    const damaged = Buffer.from(stream);
    damaged[starts[2] - back] ^= 1;
    expect(() => inflateBlock(fileOf(damaged), starts[1], codecs)).toThrow(
      `corrupt gzip/BGZF block at compressed byte ${starts[1]}`,
    );
  });
});

describe('findBlock', () => {
  function expectStarts(parts, padding = 0) {
    const file = fileOf(Buffer.concat([...parts, Buffer.alloc(padding)]));
    const expected = [...startsOf(parts).slice(0, -1), file.size];
    expect(findBlock(file, 0)).toBe(0);
    for (let index = 1; index < expected.length; index++) {
      expect(findBlock(file, expected[index - 1] + 1)).toBe(expected[index]);
      expect(findBlock(file, expected[index])).toBe(expected[index]);
    }
  }

  test('finds every block, with or without an end block or padding', () => {
    expectStarts(blocks);
    expectStarts(blocks.slice(0, -1));
    expectStarts(blocks, 512);
  });

  test('is not fooled by a whole BGZF file stored inside the blocks', () => {
    expectStarts(bgzfBlocks(bgzf(bases(400_000), 9000), 0xff00, 0));
  });

  test('is not fooled by a stored header that points at a true block', () => {
    const forged = bgzfBlock(Buffer.alloc(0));
    forged.writeUInt16LE(forged.length + 8 - 1, 16);
    expectStarts([bgzfBlock(forged, 0), ...blocks]);
  });

  test('leaves damage inside a range, where its reader will meet it', () => {
    const damaged = Buffer.from(stream);
    damaged[100] ^= 1;
    expect(findBlock(fileOf(damaged), 0)).toBe(0);
    const cut = fileOf(stream.subarray(0, starts[3] + 100));
    expect(findBlock(cut, starts[3])).toBe(cut.size);
  });
});
