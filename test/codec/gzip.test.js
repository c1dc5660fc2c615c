import { constants, crc32, deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  bases,
  bgzf,
  bgzfBlock,
  bgzfBlocks,
  clean,
  decode,
  hasTool,
  implementations,
  noise,
  tool,
  truncation,
  uint32,
} from './support.js';

const small = bases(400);
const large = bases(3_000_000);
const largeBlocks = bgzfBlocks(large);
const largeMember = gzipSync(large, { level: 1 });

function memberWithEveryField(content) {
  const header = Buffer.from('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x05\0XY\x01\0\0name\0comment\0', 'latin1');
  const checksum = uint32(crc32(header)).subarray(0, 2);
  return Buffer.concat([
    header,
    checksum,
    deflateRawSync(content),
    uint32(crc32(content)),
    uint32(content.length),
  ]);
}

const makers = [
  (content) => gzipSync(content),
  (content) => gzipSync(content, { level: 0 }),
  (content) => gzipSync(content, { strategy: constants.Z_FIXED }),
  (content) => bgzf(content, 700),
  (content) => bgzf(content, 0xff00, 0),
  memberWithEveryField,
];

describe.each(implementations)('%s', (_, options) => {
  test('reads any mix of members and blocks, however it arrives', () => {
    const part = fc.tuple(fc.constantFrom(...makers), fc.nat(3000));
    const pieces = fc.array(fc.oneof(fc.nat(3), fc.nat(5000)), { maxLength: 5 });
    const property = fc.property(
      fc.array(part, { minLength: 1, maxLength: 5 }),
      pieces,
      fc.boolean(),
      fc.integer({ min: 1, max: 5000 }),
      (parts, sizes, ready, readSize) => {
        const contents = parts.map(([, size]) => bases(size, size));
        const stream = Buffer.concat(parts.map(([make], index) => make(contents[index])));
        const result = decode(stream, 'gzip', { ...options, pieces: [...sizes, 1], ready, readSize });
        expect(result).toEqual(clean(Buffer.concat(contents)));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test.each([
    [[Infinity], true],
    [[70_001, 0, 13], true],
    [[65_536], false],
  ])('reads enough to start threads, in pieces of %j (ready: %s)', (pieces, ready) => {
    const stream = Buffer.concat([largeMember, ...largeBlocks, gzipSync(noise(200_000))]);
    const content = Buffer.concat([large, large, noise(200_000)]);
    expect(decode(stream, 'gzip', { ...options, pieces, ready })).toEqual(clean(content));
  });

  test.for(['gzip', 'bgzip', 'igzip'])('reads what %s writes', (name, { skip }) => {
    skip(!hasTool(name), `${name} is not installed`);
    const content = large.subarray(0, 300_000);
    expect(decode(tool(name, ['-c'], content), 'gzip', options)).toEqual(clean(content));
  });

  test.each(
    [gzipSync(small), gzipSync(small, { level: 0 }), memberWithEveryField(small)].map((member) => [member]),
  )('a member cut at any byte gives a prefix and an error (%#)', (member) => {
    for (let cut = 1; cut < member.length; cut++) {
      const { text, error } = decode(member.subarray(0, cut), 'gzip', options);
      expect(error).toMatchObject({
        code: 'TRUNCATED',
        message: `truncated gzip/BGZF block: the input ends at compressed byte ${cut}`,
      });
      expect(text).toBe(small.toString('latin1', 0, cut >= member.length - 8 ? small.length : text.length));
    }
  });

  test('BGZF cut at any byte gives its whole blocks, then an error or, between blocks, a warning', () => {
    const blocks = bgzfBlocks(small, 100);
    for (const [index, block] of blocks.entries()) {
      const before = Buffer.concat(blocks.slice(0, index));
      for (let cut = index === 0 ? 1 : 0; cut < block.length; cut++) {
        const result = decode(Buffer.concat([before, block.subarray(0, cut)]), 'bgzf', options);
        expect(result.text).toBe(small.toString('latin1', 0, 100 * index));
        expect(result.warnings).toEqual(cut === 0 ? ['BGZF_NO_END_BLOCK'] : []);
        expect(result.error?.message).toBe(
          cut === 0 ? undefined : truncation('gzip/BGZF block', before.length, before.length + cut),
        );
      }
    }
  });

  test('a range of blocks needs no end block', () => {
    expect(decode(bgzfBlock(small), 'bgzf', { ...options, partial: true })).toEqual(clean(small));
  });

  test.each([memberWithEveryField, bgzf])('a changed bit is an error or changes nothing (%#)', (make) => {
    const stream = make(small);
    for (let at = 0; at < stream.length; at++) {
      const damaged = Buffer.from(stream);
      damaged[at] ^= 1 << (at % 8);
      const { text, error } = decode(damaged, 'gzip', options);
      if (error) expect(['CORRUPT', 'TRUNCATED']).toContain(error.code);
      else expect(text).toBe(small.toString());
    }
  });

  test('a match that reaches back before the start lets no unwritten bytes out', () => {
    const dictionary = bases(300, 2);
    const deflated = deflateRawSync(Buffer.concat([small, dictionary, noise(500)]), { dictionary });
    const header = gzipSync('').subarray(0, 10);
    const { text, error } = decode(Buffer.concat([header, deflated, Buffer.alloc(8)]), 'gzip', options);
    expect(error.code).toBe('CORRUPT');
    expect(text).toBe(small.toString('latin1', 0, text.length));
  });

  test.each([8, 4, 2])('a wrong trailer byte, %i from the end, comes after all that is good', (back) => {
    const member = Buffer.from(largeMember);
    member[member.length - back] ^= 1;
    expect(decode(member, 'gzip', options)).toMatchObject({
      text: large.toString(),
      error: { code: 'CORRUPT' },
    });

    const stream = Buffer.concat(largeBlocks);
    const offset = Buffer.concat(largeBlocks.slice(0, 37)).length;
    stream[offset + largeBlocks[37].length - back] ^= 1;
    expect(decode(stream, 'bgzf', options)).toMatchObject({
      text: large.toString('latin1', 0, 37 * 0xff00),
      error: { code: 'CORRUPT', message: expect.stringContaining(`block at compressed byte ${offset}:`) },
    });
  });

  test('a block with bytes to spare, or too few for a block, is corrupt', () => {
    const block = bgzfBlock(small);
    const padded = Buffer.concat([block.subarray(0, -8), Buffer.alloc(1), block.subarray(-8)]);
    const doubled = Buffer.concat([block, block.subarray(-8)]);
    for (const [bytes, size] of [
      [padded, padded.length],
      [doubled, doubled.length],
      [block, 20],
    ]) {
      bytes.writeUInt16LE(size - 1, 16);
      expect(decode(bytes, 'bgzf', options)).toMatchObject({ text: '', error: { code: 'CORRUPT' } });
    }
  });
});
