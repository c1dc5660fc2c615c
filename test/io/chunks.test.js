import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  concatInputs,
  FastaParser,
  FastqParser,
  FastxParser,
  MatesParser,
  PairedParser,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { asyncOutcome, cutStream, outcome, temporaryFolder } from '../support/inputs.js';
import { makeReads, render, someRecords, someStyle } from '../support/sequences.js';

const folder = temporaryFolder();
const reads = makeReads(200);
const bytes = render(reads, 'fastq');

/** Checks the chunks' numbers, and gives the records that `read` finds in them. */
function recordsIn(chunks, read, first = 1) {
  const records = [];
  for (const chunk of chunks) {
    const found = [...read(chunk)];
    expect([chunk.firstRecord, chunk.count]).toEqual([first + records.length, found.length]);
    records.push(...found);
  }
  return records;
}

describeBackends('chunks', () => {
  test('hold the records of any layout, over lanes too', () => {
    const sizes = fc.constantFrom(1, 300, undefined);
    const property = fc.property(
      someRecords,
      someStyle,
      fc.boolean(),
      sizes,
      sizes,
      (records, style, isFastq, size, capacity) => {
        const Parser = isFastq ? FastqParser : FastaParser;
        const text = render(records, isFastq ? 'fastq' : 'fasta', style);
        const open = () => new Parser(concatInputs([text, gzipSync(text)]), { capacity });
        expect(recordsIn(open().chunks({ size }), (chunk) => new Parser(chunk.bytes))).toEqual([...open()]);
      },
    );
    fc.assert(property, { seed: 15, numRuns: 80 });
  });

  test('fill their size, own their memory, and count on from what was read before', async () => {
    const parser = new FastxParser(bytes, { capacity: 5000 });
    parser.nextRecord();
    const chunks = [...parser.chunks({ size: 8000 })];
    for (const chunk of chunks) expect(chunk.bytes.length).toBeLessThanOrEqual(8000);
    for (const chunk of chunks.slice(0, -1)) expect(chunk.bytes.length).toBeGreaterThan(7500);
    const moved = chunks.map((chunk) => structuredClone(chunk, { transfer: [chunk.bytes.buffer] }));
    expect(recordsIn(moved, (chunk) => new FastxParser(chunk.bytes), 2)).toEqual(reads.slice(1));
    const awaited = await asyncOutcome(() =>
      new FastqParser(cutStream(bytes, 1, 999)).chunks({ size: 8000 }),
    );
    expect(Buffer.concat(awaited.records.map((chunk) => chunk.bytes)).equals(bytes)).toBe(true);
    expect(() => new FastqParser(bytes).chunks({ size: 0 })).toThrow(RangeError);
  });

  test('of a file that a thread scans ahead are the file', () => {
    const large = Buffer.concat(Array(Math.ceil(10e6 / bytes.length)).fill(bytes));
    const chunks = [...new FastqParser(folder.write('large.fq', large), { threads: 2 }).chunks()];
    expect(chunks.length).toBe(3);
    expect(Buffer.concat(chunks.map((chunk) => chunk.bytes)).equals(large)).toBe(true);
  });

  test('are not taken for CR lines because of a stray CR in their first', () => {
    const text = Buffer.from('@a\nA\n+\nI\n@b x\ry\nA\n+\nI\n');
    const chunks = new FastqParser(text).chunks({ size: 1 });
    expect(recordsIn(chunks, (chunk) => new FastqParser(chunk.bytes))).toEqual([...new FastqParser(text)]);
  });

  test("end before a fault, which then comes with the input's place", () => {
    const broken = Buffer.concat([bytes, Buffer.from('@z\nAC\n+\nI\n')]);
    const { records, error } = outcome(() => new FastqParser(broken).chunks());
    expect(records).toMatchObject([{ count: 200 }]);
    expect(error).toEqual(outcome(() => new FastqParser(broken)).error);
  });

  test.each([1, 1000, undefined])('of mates hold each side, at capacity %s', (capacity) => {
    const firsts = reads.slice(0, 40);
    const seconds = makeReads(40, 30);
    const pairs = firsts.map((first, index) => ({ first, second: seconds[index] }));
    const two = [render(firsts, 'fastq', { width: 60 }), render(seconds, 'fastq').subarray(0, -1)];
    const one = render(pairs.flatMap(Object.values), 'fastq');
    for (const input of [two, one]) {
      const chunks = [...new PairedParser(input, { capacity }).chunks({ size: 3000 })];
      for (const { first, second } of chunks) expect(first.length + second.length).toBeLessThanOrEqual(3001);
      expect(recordsIn(chunks, ({ first, second }) => new PairedParser([first, second]))).toEqual(pairs);
    }
    const open = () => new MatesParser([...two, gzipSync(two[1])], { capacity });
    expect(recordsIn(open().chunks({ size: 3000 }), ({ mates }) => new MatesParser(mates))).toEqual([
      ...open(),
    ]);
  });

  test('of mates end where those fall out of step', () => {
    const other = render(reads.toSpliced(150, 1), 'fastq');
    expect(outcome(() => new PairedParser([bytes, other]).chunks())).toMatchObject({
      records: [{ count: 150 }],
      error: { code: 'PAIR_MISMATCH', line: 601 },
    });
  });
});
