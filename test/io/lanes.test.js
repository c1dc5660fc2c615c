import { readdirSync, rmSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import {
  concatInputs,
  DelimitedReader,
  FastaParser,
  FastqParser,
  FastxParser,
  FeatureParser,
  LineIterator,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { asyncOutcome, cutStream, outcome, temporaryFolder } from '../support/inputs.js';
import { makeReads, render } from '../support/sequences.js';

const folder = temporaryFolder();
const reads = makeReads(120);
const part = (index) => render(reads.slice(30 * index, 30 * index + 30), 'fastq');
const paths = [
  folder.write('L1.fq.gz', gzipSync(part(0))),
  folder.write('L2.fq', part(1).subarray(0, -1)),
  folder.write('empty.fq', ''),
  folder.write('L3.fq', Buffer.from(`\ufeff${part(2)}`, 'utf16le')),
  folder.write('L4.fq', String(part(3)).replaceAll('\n', '\r')),
];

describeBackends('lanes', () => {
  test.each([1, 700, undefined])(
    'are each decoded by their own content, at capacity %s',
    async (capacity) => {
      const lanes = concatInputs([concatInputs(paths.slice(0, 2)), ...paths.slice(2)]);
      expect(outcome(() => new FastqParser(lanes, { capacity }))).toEqual({ records: reads });
      expect(await asyncOutcome(() => new FastxParser(lanes, { capacity }))).toEqual({ records: reads });
      expect(
        [...new FastqParser(lanes, { capacity }).batches({ size: 50 })].map(({ count }) => count),
      ).toEqual([50, 50, 20]);
      const lines = String(render(reads, 'fastq')).split('\n').slice(0, -1);
      expect([...new LineIterator(lanes, { capacity, growthEnabled: true }).strings()]).toEqual(lines);
    },
  );

  test('may be of any kind, and a stream among them needs for await from the start', async () => {
    const open = () =>
      new FastqParser(concatInputs([paths[0], cutStream(part(1), 1), new Blob([part(2)]), part(3)]));
    expect(outcome(open)).toMatchObject({ records: [], error: { name: 'TypeError' } });
    expect(await asyncOutcome(open)).toEqual({ records: reads });
  });

  test("never share a record, and an error gives its own file's path and line", () => {
    const halves = [folder.write('a.fq', '@a\nAC\n+\nII\n@b\nAC\n'), folder.write('b.fq', '+\nII\n')];
    const { records, error } = outcome(() => new FastqParser(concatInputs([paths[0], ...halves])));
    expect(records.length).toBe(31);
    expect(error).toMatchObject({ code: 'TRUNCATED', line: 5, record: 2, offset: 11 });
    expect(error.message).toContain('a.fq:5:');
    const fasta = outcome(
      () => new FastaParser(concatInputs([Buffer.from('>a\nAC\n'), Buffer.from('GT\n')])),
    );
    expect(fasta).toMatchObject({ records: [{ sequence: 'AC' }], error: { code: 'WRONG_FORMAT', line: 1 } });
  });

  test('of different formats are an error that names the file', () => {
    const fasta = folder.write('other.fa', '>a\nAC\n');
    for (const lanes of [
      [paths[0], fasta],
      [fasta, paths[0]],
    ]) {
      const { error } = outcome(() => new FastxParser(concatInputs(lanes)));
      expect(error).toMatchObject({
        code: 'WRONG_FORMAT',
        message: expect.stringContaining(`${lanes[1]}:1:`),
      });
    }
  });

  test('of a table each have their own header, and one format', () => {
    const lanes = (...texts) => concatInputs(texts.map((text) => Buffer.from(text)));
    const rows = (second) =>
      outcome(() => new DelimitedReader(lanes('a\tb\n1\t2', second), { hasHeader: true }).records());
    expect(JSON.stringify(rows('a\tb\n3\t4\n'))).toBe('{"records":[["1","2"],["3","4"]]}');
    expect(rows('b\ta\n3\t4\n').error).toMatchObject({ name: 'ParseError', line: 1 });
    const feature = (attributes) => `c\t.\tgene\t1\t2\t.\t+\t.\t${attributes}\n`;
    const mixed = lanes(feature('ID=a'), feature('gene_id "a";'));
    expect(outcome(() => new FeatureParser(mixed)).error.code).toBe('WRONG_FORMAT');
  });

  test('are checked at the start, and the streams among them are released', () => {
    for (const [bad, code] of [
      [folder.path('L9.fq'), 'ENOENT'],
      [folder.root, 'EISDIR'],
    ]) {
      const streams = [new PassThrough(), new PassThrough()];
      const { records, error } = outcome(() => new FastqParser(concatInputs([streams[0], bad, streams[1]])));
      expect([records, error.code, ...streams.map(({ destroyed }) => destroyed)]).toEqual([
        [],
        code,
        true,
        true,
      ]);
      expect(error.message).toContain(bad);
    }
    expect(() => concatInputs([])).toThrow(RangeError);
    expect(() => new FastqParser(concatInputs(paths), { shard: { index: 0, count: 2 } })).toThrow(/lanes/);
  });

  test('that vanish later are an error after the records before them', () => {
    const fleeting = folder.write('fleeting.fq', part(1));
    const parser = new FastqParser(concatInputs([paths[0], fleeting]));
    rmSync(fleeting);
    expect(outcome(() => parser)).toMatchObject({ records: reads.slice(0, 30), error: { code: 'ENOENT' } });
  });

  test.skipIf(process.platform !== 'linux')('are open one at a time, and count as one for progress', () => {
    const before = readdirSync('/proc/self/fd').length;
    let most = 0;
    const seen = [];
    const onProgress = (progress) => {
      most = Math.max(most, readdirSync('/proc/self/fd').length - before);
      seen.push(progress);
    };
    expect([...new FastqParser(concatInputs(Array(20).fill(paths[1])), { onProgress })].length).toBe(600);
    const size = 20 * (part(1).length - 1);
    expect([most, seen[0].totalBytes, seen.at(-1).bytesRead]).toEqual([1, size, size]);
  });
});
