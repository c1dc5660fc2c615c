import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { Window } from '../../lib/buffer/window.js';
import { FastxppParser } from '../../lib/index.js';
import { describeBackends, describeLayers, LAYERS, withBackend } from '../support/backends.js';
import {
  asyncOutcome,
  cutStream,
  mutate,
  outcome,
  seededRandom,
  temporaryFolder,
} from '../support/inputs.js';
import { makeReads, render } from '../support/sequences.js';
import { recordsOfLengths, withOneDigitChanged } from './support.js';

const folder = temporaryFolder();
const FORMATS = ['fasta+tags', 'fastq+tags'];
const listed = (records) =>
  records.map(({ header, id, description, sequence }) => ({
    header,
    id,
    description,
    length: sequence.length,
  }));

function* headersOf(input, options) {
  for (const view of new FastxppParser(input, options).headers()) yield view.toRecord();
}

async function* awaitedHeadersOf(input, options) {
  for await (const view of new FastxppParser(input, options).headers()) yield view.toRecord();
}

const list = (input, options) => outcome(() => headersOf(input, options));

describeLayers('headers', () => {
  const reads = [...makeReads(5), ...recordsOfLengths([0, 1, 60, 120, 1000, 0])];

  test.each(FORMATS)(
    'of %s are those of its records, in any layout and by both kinds of loop',
    async (format) => {
      const expected = { records: listed(reads) };
      for (const style of [
        {},
        { ending: '\r\n' },
        { hasBlankLines: true, repeatsTitle: true },
        { hasFinalNewline: false },
      ]) {
        const bytes = render(reads, format, { width: 60, ...style });
        for (const capacity of [1, 90, undefined]) expect(list(bytes, { capacity })).toEqual(expected);
        expect(list(gzipSync(bytes))).toEqual(expected);
        expect(await asyncOutcome(() => awaitedHeadersOf(cutStream(bytes, 1)))).toEqual(expected);
        const shards = [0, 1, 2].flatMap((index) => [...headersOf(bytes, { shard: { index, count: 3 } })]);
        expect(shards).toEqual(expected.records);
      }
    },
  );
});

describeBackends('headers', () => {
  test.each(FORMATS)('of long records in %s are found without reading or holding them', async (format) => {
    const records = recordsOfLengths([3_000_000, 5, 4_000_000, 2_000_000]);
    const path = folder.write('long.fxpp', render(records, format, { width: 60 }));
    const fill = vi.spyOn(Window.prototype, 'fill');
    const small = { capacity: 4096, maxCapacity: 4096 };
    expect(list(path, small)).toEqual({ records: listed(records) });
    const read = fill.mock.results.reduce((sum, { value }) => sum + value, 0);
    fill.mockRestore();
    expect(read).toBeGreaterThan(0);
    expect(read).toBeLessThan(90_000);
    expect(await asyncOutcome(() => awaitedHeadersOf(path))).toEqual({ records: listed(records) });
    const bytes = readFileSync(path);
    expect(list(bytes, small)).toEqual({ records: listed(records) });
    const { error } = list(folder.write('cut.fxpp', bytes.subarray(0, -1_000_000)));
    expect(error).toMatchObject({
      code: 'TRUNCATED',
      record: 4,
      line: format === 'fastq+tags' ? 13 : 116_672,
    });
  });

  test('are the same with a thread, and a loop over records can take over', () => {
    const reads = makeReads(200);
    const path = folder.write(
      'many.fxpp',
      Buffer.concat(Array(500).fill(render(reads, 'fasta+tags', { width: 60 }))),
    );
    const parser = new FastxppParser(path, { threads: 2 });
    const headers = parser.headers();
    let count = 0;
    let wrong = 0;
    parser.nextView();
    while (++count < 60_001) wrong += headers.next().value.length !== reads[count % 200].sequence.length;
    for (const { sequence } of parser) wrong += sequence !== reads[count++ % 200].sequence;
    expect([count, wrong]).toEqual([100_000, 0]);
  });

  test('do not look at the letters, and their view ends with the loop', () => {
    const parser = new FastxppParser(Buffer.from('>`0000000060000002004` a b\n\0>\0\0\0> \n'));
    let last;
    for (last of parser.headers())
      expect({ ...last.toRecord() }).toEqual({ header: ' a b', id: 'a', description: 'b', length: 6 });
    expect(() => last.id).toThrow(expect.objectContaining({ code: 'STALE_VIEW' }));
    expect(list(Buffer.from('>a\nAC\n')).error.code).toBe('INVALID_TAG');
  });

  test.each(FORMATS)('of %s cut at any byte end in an error, unless the cut is between records', (format) => {
    const reads = makeReads(3);
    const bytes = render(reads, format, { width: 25 });
    for (let end = 1; end < bytes.length; end++) {
      const { records, error } = list(bytes.subarray(0, end));
      expect(records).toEqual(listed(reads).slice(0, records.length));
      const missing = render(reads.slice(0, records.length), format, { width: 25 }).length - end;
      expect(error === undefined).toBe(missing === 0 || missing === 1);
    }
  });

  test.each([
    // The second record has 30 bytes, so a 9 for the 6 in the first length leads to the third header.
    ['fasta+tags', [61, 4, 0, 130]],
    ['fastq+tags', [0, 7, 1000]],
  ])('of %s with any one digit of a tag changed are an error or right', (format, lengths) => {
    const records = recordsOfLengths(lengths);
    let errors = 0;
    for (const input of withOneDigitChanged(render(records, format, { width: 60 }))) {
      const { records: found, error } = list(input, { capacity: errors % 2 ? 64 : 4096 });
      expect(found).toEqual(listed(records).slice(0, error && error.record - 1));
      errors += error?.message.includes('--retag') ?? 0;
    }
    expect(errors).toBeGreaterThan(150 * lengths.length);
  });

  test('of long reads of one size notice a length that ends with the next read', () => {
    // Each record has 3,000,000 bytes, which is what the changed digit adds.
    const records = recordsOfLengths([1_499_985, 1_499_985, 1_499_985]).map((read) => ({
      ...read,
      header: 'abc',
    }));
    const bytes = render(records, 'fastq+tags');
    expect(bytes.length).toBe(9_000_000);
    bytes.write('4', 4);
    expect(list(folder.write('even.fxpp', bytes))).toMatchObject({
      records: [],
      error: { code: 'INVALID_TAG' },
    });
  });
});

test.each(FORMATS)('damaged %s gives the same headers and error everywhere', (format) => {
  const random = seededRandom(9);
  for (let round = 0; round < Number(process.env.MUTATIONS ?? 100); round++) {
    const bytes = mutate(
      render(makeReads(2 + random(3)), format, { width: 30, ending: random(5) ? '\n' : '\r\n' }),
      random,
    );
    const expected = withBackend('fallback', () => list(bytes, { capacity: 1, onWarning() {} }));
    for (const layer of LAYERS) {
      const actual = withBackend(layer, () => list(bytes, { capacity: 2048, onWarning() {} }));
      expect(actual, JSON.stringify([bytes.toString('latin1'), layer])).toEqual(expected);
    }
  }
});
