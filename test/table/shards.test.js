import { expect, test } from 'vitest';
import { BedParser, DelimitedReader, Gff3Parser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { inBlocksOf } from '../support/compress.js';
import { read, SAMPLES, shardsOf, tabbed } from './support.js';

const stored = (text, size = 37) => [text, inBlocksOf(text, size)];

describeBackends('shards of tables', () => {
  test.each(SAMPLES)('every row of %s is in one shard', (name, Reader, sample) => {
    const text = name === 'GFF3' ? sample.subarray(0, sample.indexOf('##FASTA')) : sample;
    const options = { hasHeader: true };
    const { records } = read(Reader, text, options);
    for (const input of stored(text)) {
      for (const count of [1, 2, 7, 24]) {
        const parts = shardsOf(count).map((shard) => read(Reader, input, { ...options, shard }));
        expect(parts.filter(({ error }) => error)).toEqual([]);
        expect(parts.flatMap((part) => part.records)).toEqual(records);
      }
    }
  });

  test('the header and the layout come from the start, and an error has its offset', () => {
    const shard = { index: 1, count: 2 };
    const reader = new DelimitedReader(tabbed('a b', '1 2', '3 4', '5 6', '7 8'), { hasHeader: true, shard });
    expect([reader.header().get(0), reader.nextView().getInt('b')]).toEqual(['a', 8]);
    const text = tabbed(
      ...Array(9).fill('c 5 9 n 0 + 0.5'),
      ...Array(3).fill('c 5 9 n 0 + 6'),
      'c 5 x n 0 + 6',
    );
    for (const input of stored(text)) {
      const { records, error } = read(BedParser, input, { shard });
      expect(records.at(-1).extra).toEqual(['6']);
      expect(error).toMatchObject({ line: undefined, offset: text.length - 14 });
    }
  });

  test('every shard has the layout that a track has in the whole file', () => {
    const text = tabbed(
      'track~name=one',
      ...Array(4).fill('c 5 9'),
      'track~name=two',
      'chrom start end name pool strand',
      'c 5 9 n pool +',
      ...Array(5).fill('c 5 9 n 1 +'),
      'track~name=three',
      ...Array(5).fill('c 5 9 n 0 + 0 0'),
      'c 5 9 n 0 + 6 8',
    );
    const { records } = read(BedParser, text);
    expect([records.length, records[9].extra, records[10].thickEnd]).toEqual([16, ['1', '+'], 0]);
    for (const input of stored(text)) {
      for (const count of [2, 5, 13])
        expect(shardsOf(count).flatMap((shard) => read(BedParser, input, { shard }).records)).toEqual(
          records,
        );
    }
  });

  test('so has a shard of a file too large to read for its tracks', () => {
    const name = 'n'.repeat(500);
    const rows = (tail) => Array(1500).fill(`c 5 9 ${name} ${tail}`);
    const text = tabbed(...rows('1 +'), 'track', ...rows('pool +'));
    const extras = shardsOf(5).flatMap((shard) =>
      read(BedParser, text, { shard }).records.map(({ extra }) => extra.length),
    );
    expect(extras).toEqual([...Array(1500).fill(0), ...Array(1500).fill(2)]);
  });

  test('a policy sees the first row once, and may not stop', () => {
    for (const input of stored(tabbed('1', '2', '3'))) {
      const seen = [];
      read(DelimitedReader, input, {
        shard: { index: 0, count: 1 },
        policy: (line) => seen.push(line[0] - 48) && 'yield',
      });
      expect(seen).toEqual([1, 2, 3]);
      const policy = (line) => (line[0] === 51 ? 'stop' : 'yield');
      expect(read(DelimitedReader, input, { shard: { index: 0, count: 1 }, policy }).error.code).toBe(
        'CANNOT_SHARD',
      );
    }
  });

  test.each([
    ['short', ['##FASTA', '>c', 'ACGT']],
    ['wrapped', ['>c', ...Array(5000).fill('ACGT'.repeat(15))]],
    ['on one line', ['>c', 'ACGT'.repeat(80_000)]],
  ])('GFF3 with sequences (%s) is refused by every shard', (_, tail) => {
    for (const input of stored(tabbed(...Array(50).fill('c s gene 1 9 . + . ID=a'), ...tail), 20_000)) {
      for (const shard of shardsOf(3)) {
        expect(read(Gff3Parser, input, { shard })).toMatchObject({
          records: [],
          error: { code: 'CANNOT_SHARD' },
        });
      }
    }
  });

  test('a large GFF3 without sequences is not refused', () => {
    for (const input of stored(tabbed(...Array(9000).fill('c s gene 1 9 . + . ID=a'), '###'), 60_000)) {
      expect(shardsOf(2).flatMap((shard) => read(Gff3Parser, input, { shard }).records)).toHaveLength(9000);
    }
  });
});
