import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FastqParser, FastxParser, LineIterator, PairedParser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { compress, inBlocksOf } from '../support/compress.js';
import { asyncOutcome, cutStream, outcome, shortReader, temporaryFolder } from '../support/inputs.js';
import { makeReads, render, someRecords, someStyle } from '../support/sequences.js';

const folder = temporaryFolder();
const shardsOf = (count) => Array.from({ length: count }, (_, index) => ({ index, count }));
const reads = makeReads(4000);
const fastq = render(reads, 'fastq');

describeBackends('shards', () => {
  test.each(['fastq', 'fasta', 'fastq+tags', 'fasta+tags'])(
    'of %s hold every record once',
    (format) => {
      const counts = fc.oneof(fc.integer({ min: 1, max: 6 }), fc.constant(61));
      const property = fc.property(
        someRecords,
        someStyle,
        counts,
        fc.constantFrom(0, 0, 23, 300),
        (records, style, count, blockSize) => {
          const ending = style.ending === '\r' ? '\n' : style.ending;
          const encoding = style.encoding === 'bom' ? 'bom' : 'utf8';
          const plain = render(records, format, {
            ...style,
            ending,
            encoding,
            width: format === 'fastq' ? 0 : style.width,
          });
          const bytes = blockSize ? inBlocksOf(plain, blockSize) : plain;
          const shards = shardsOf(count);
          expect(shards.flatMap((shard) => [...new FastxParser(bytes, { shard, capacity: 100 })])).toEqual([
            ...new FastxParser(plain),
          ]);
          expect(shards.flatMap((shard) => [...new LineIterator(bytes, { shard }).strings()])).toEqual([
            ...new LineIterator(plain).strings(),
          ]);
        },
      );
      fc.assert(property, { seed: 3, numRuns: 40 });
    },
    60_000,
  );

  test.each(['plain', 'bgzf'])('of a %s file are even, and read little else', async (kind) => {
    const bytes = kind === 'plain' ? fastq : inBlocksOf(fastq, 9000);
    const path = folder.write(kind, bytes);
    const all = [];
    for (const shard of shardsOf(5)) {
      let last;
      const onProgress = (progress) => {
        last = progress;
      };
      const { records } = await asyncOutcome(() => new FastqParser(path, { shard, onProgress }));
      expect(Math.abs(records.length - 800)).toBeLessThan(100);
      expect(last.bytesRead).toBe(last.totalBytes);
      expect(last.bytesRead).toBeLessThan(bytes.length / 4);
      all.push(...records);
    }
    expect(all).toEqual(reads);
  });

  test.each(['plain', 'bgzf'])('of a %s file report a fault by its offset in the whole', (kind) => {
    const damaged = Buffer.from(fastq.toString().replace('@read3000 ', '#read3000 '));
    const path = folder.write(kind, kind === 'plain' ? damaged : inBlocksOf(damaged, 9000));
    const errors = shardsOf(7).flatMap(
      (shard) => outcome(() => new FastqParser(path, { shard })).error ?? [],
    );
    const offset = damaged.indexOf('#read3000');
    expect(errors).toMatchObject([
      { offset, line: undefined, message: expect.stringContaining(`byte ${offset}`) },
    ]);
  });

  test('only the last warns of a missing end block', () => {
    const bytes = inBlocksOf(fastq, 9000).subarray(0, -28);
    const warned = [];
    for (const shard of shardsOf(3))
      [...new FastqParser(bytes, { shard, onWarning: () => warned.push(shard.index) })];
    expect(warned).toEqual([2]);
  });

  test.each([
    ['bgzip', () => gzipSync(fastq)],
    ['zstd', () => compress(fastq, 'zstd')],
    ['wrapped', () => render(makeReads(9, 100), 'fastq', { width: 60 })],
    ['UTF-16', () => render(reads, 'fastq', { encoding: 'utf16le' })],
    ['bare CR', () => render(reads, 'fasta', { ending: '\r' })],
    ['pipe', () => shortReader(fastq, 99)],
    ['stream', () => cutStream(fastq, 1)],
  ])('are refused with the reason: %s', (reason, input) => {
    for (const shard of shardsOf(3)) {
      const error = { code: 'CANNOT_SHARD', message: expect.stringContaining(reason) };
      expect(outcome(() => new FastxParser(input(), { shard }))).toMatchObject({ records: [], error });
    }
  });

  test('are refused for pairs, and where only a later record is wrapped', () => {
    expect(() => new PairedParser(fastq, { shard: { index: 0, count: 2 } })).toThrow(/mates together/);
    const mixed = Buffer.concat([fastq, render(makeReads(2000, 100), 'fastq', { width: 60 })]);
    const codes = shardsOf(4).map((shard) => outcome(() => new FastqParser(mixed, { shard })).error?.code);
    expect(codes).toContain('CANNOT_SHARD');
  });
});
