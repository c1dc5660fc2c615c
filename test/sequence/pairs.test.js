import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MemoryReader, PairedParser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { asyncOutcome, cutStream, outcome, temporaryFolder } from '../support/inputs.js';
import { makeReads, render, withoutQuality } from '../support/sequences.js';

const folder = temporaryFolder();
const renamed = (read, id) => ({ ...read, id, header: `${id} ${read.description}` });
const firsts = makeReads(300).map((read) => renamed(read, `${read.id}/1`));
const seconds = makeReads(300, 40).map((read) => renamed(read, `${read.id}/2`));
const pairs = firsts.map((first, index) => ({ first, second: seconds[index] }));
const alternating = pairs.flatMap(({ first, second }) => [first, second]);
const withIds = (ids) => new MemoryReader(ids.map((id) => `@${id}\nA\n+\nI\n`).join(''));

describeBackends('pairs', () => {
  test.each([1, 333, 4000, undefined])('come from two files or one, at capacity %s', async (capacity) => {
    for (const width of [0, 50]) {
      const two = [gzipSync(render(firsts, 'fastq', { width })), render(seconds, 'fastq')];
      const one = render(alternating, 'fastq', { width });
      for (const input of [two, one]) {
        const open = () => new PairedParser(input, { capacity });
        expect([...open()]).toEqual(pairs);
        expect(Array.from(open().views(), (view) => view.toRecord())).toEqual(pairs);
        const ids = (mate) =>
          [...open().batches({ size: 7 })].map((batch) => Buffer.from(batch[mate].ids.bytes)).join('');
        expect([ids('first'), ids('second')]).toEqual(
          [firsts, seconds].map((reads) => reads.map(({ id }) => id).join('')),
        );
      }
      for (const streams of [[cutStream(two[0], 1), two[1]], cutStream(one, 2, 900)]) {
        expect(await asyncOutcome(() => new PairedParser(streams, { capacity }))).toEqual({ records: pairs });
      }
    }
  });

  test('may be FASTA', () => {
    const records = [...new PairedParser(render(alternating, 'fasta', { width: 60 }), { capacity: 500 })];
    expect(records.flatMap(({ first, second }) => [first, second])).toEqual(alternating.map(withoutQuality));
  });

  test.each([
    ['r', 'r', true],
    ['r/1', 'r/2', true],
    ['SRR1.7.1', 'SRR1.7.2', true],
    ['r/2', 'r/1', true],
    ['SRR1.2', 'SRR1.3', false],
    ['SRR1.11', 'SRR1.12', false],
    ['r/1', 'r.2', false],
    ['r', 'rr', false],
  ])('%s and %s are mates: %s', (first, second, areMates) => {
    const { error } = outcome(() => new PairedParser([withIds([first]), withIds([second])]));
    expect(error?.code).toBe(areMates ? undefined : 'PAIR_MISMATCH');
  });

  test("mates out of step are an error at the second's header, unless the check is off", () => {
    const paths = [firsts, seconds.toSpliced(200, 1)].map((reads, index) =>
      folder.write(`${index}.fq`, render(reads, 'fastq')),
    );
    const { records, error } = outcome(() => new PairedParser(paths));
    expect([records.length, error.line, error.record]).toEqual([200, 801, 201]);
    expect(error.message).toMatch(/1\.fq:801: .*read200\/1.*read201\/2/);
    const unchecked = outcome(() => new PairedParser(paths.toReversed(), { checkIds: false }));
    expect(unchecked.records.length).toBe(299);
    expect(unchecked.error.message).toMatch(/1\.fq:1197: .*the first file ended first, after 299/);
  });

  test('an interleaved file must pair up', () => {
    expect(outcome(() => new PairedParser(withIds(['a', 'a', 'b', 'c']))).error).toMatchObject({
      line: 13,
      record: 4,
    });
    const odd = outcome(() => new PairedParser(withIds(['a', 'a', 'b'])));
    expect(odd.records.length).toBe(1);
    expect(odd.error).toMatchObject({
      line: 9,
      message: expect.stringContaining('record 3 (b) has no mate'),
    });
  });

  test('progress counts both files, and views go stale', () => {
    const inputs = [firsts, seconds].map((reads) => render(reads, 'fastq'));
    let last;
    const onProgress = (progress) => {
      last = progress;
    };
    const [view] = [...new PairedParser(inputs, { onProgress }).views()];
    const size = inputs[0].length + inputs[1].length;
    expect(last).toEqual({ bytesRead: size, totalBytes: size });
    expect(() => view.second.id).toThrow(/records\(\)/);
  });
});
