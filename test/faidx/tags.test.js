import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Window } from '../../lib/buffer/window.js';
import { buildFastaIndex, IndexedFasta } from '../../lib/index.js';
import { seqlane } from '../cli/support.js';
import { recordsOfLengths, withOneDigitChanged } from '../sequence/support.js';
import { describeBackends } from '../support/backends.js';
import { compress } from '../support/compress.js';
import { outcome, temporaryFolder } from '../support/inputs.js';
import { render } from '../support/sequences.js';
import { HAS_SAMTOOLS, run, withFasta } from './support.js';

const folder = temporaryFolder();
let files = 0;
const write = (text) => folder.write(`${files++}.fxpp`, text);
const FORMATS = ['fasta+tags', 'fastq+tags'];
const quiet = { onWarning() {} };

describeBackends('indexed fastxpp', (backend) => {
  test.each(FORMATS)('%s is fetched by id, and still by tagged name', (format) => {
    const records = recordsOfLengths([130, 1, 1000, 60]);
    records[1].header = ' r1 after a space';
    for (const encode of [(bytes) => bytes, (bytes) => compress(bytes, 'bgzf')]) {
      const path = write(encode(render(records, format, { width: 60 })));
      withFasta(path, (fasta) => {
        const names = fs.readFileSync(`${path}.fai`, 'utf8').match(/^\S+/gm);
        expect([...fasta.entries].map(([id, { name }]) => [id, name])).toEqual(
          records.map(({ id }) => [id, id]),
        );
        records.forEach(({ id, sequence, quality }, index) => {
          expect([fasta.fetch(id), fasta.fetch(names[index])]).toEqual([sequence, sequence]);
          expect(fasta.fetchQuality(id)).toBe(format === 'fastq+tags' ? quality : undefined);
        });
      });
    }
  });

  test.skipIf(!HAS_SAMTOOLS).each(FORMATS)('the index of %s has the bytes that samtools writes', (format) => {
    for (const style of [{}, { ending: '\r\n' }, { hasFinalNewline: false }, { repeatsTitle: true }]) {
      const path = write(
        render(recordsOfLengths([130, 1, 1000, 60, 61, 7]), format, { width: 60, ...style }),
      );
      run('samtools', [format === 'fastq+tags' ? 'fqidx' : 'faidx', path]);
      const expected = fs.readFileSync(`${path}.fai`, 'latin1');
      for (const capacity of [1, undefined]) {
        buildFastaIndex(path, { capacity });
        expect(fs.readFileSync(`${path}.fai`, 'latin1')).toBe(expected);
      }
    }
  });

  test('the index is built without reading the sequences, and a cut file has none', () => {
    const records = recordsOfLengths([3_000_000, 2_000_000]);
    const bytes = render(records, 'fasta+tags', { width: 60 });
    const fill = vi.spyOn(Window.prototype, 'fill');
    const fetched = withFasta(write(bytes), (fasta) => fasta.fetch('r1', 1e6, 1e6 + 9), { capacity: 4096 });
    const read = fill.mock.results.reduce((sum, { value }) => sum + value, 0);
    fill.mockRestore();
    expect(fetched).toBe(records[1].sequence.slice(1e6, 1e6 + 9));
    expect(read).toBeGreaterThan(0);
    expect(read).toBeLessThan(20_000);
    const cut = write(bytes.subarray(0, -1e6));
    expect(() => new IndexedFasta(cut)).toThrow(expect.objectContaining({ code: 'TRUNCATED', record: 2 }));
    expect(fs.existsSync(`${cut}.fai`)).toBe(false);
  });

  test('a repeated id keeps its tag, with a warning', () => {
    const warnings = [];
    const path = write('>`0000000010000001002`a\nA\n>`0000000020000001003`a\nCC\n');
    const contents = (fasta) => Array.from(fasta.entries.keys(), (name) => [name, fasta.fetch(name)]);
    expect(withFasta(path, contents, { onWarning: ({ code }) => warnings.push(code) })).toEqual([
      ['a', 'A'],
      ['`0000000020000001003`a', 'CC'],
    ]);
    expect(warnings).toEqual(['REPEATED_NAME']);
    const mixed = write('>`0000000010000001002`a\nA\n>a\nCC\n');
    expect(withFasta(mixed, contents, quiet)).toEqual([
      ['`0000000010000001002`a', 'A'],
      ['a', 'CC'],
    ]);
  });

  test('a wrong tag is an error also where another program made the index', () => {
    const path = write('>`0000000030000001004`a\nAC\n');
    fs.writeFileSync(`${path}.fai`, '`0000000030000001004`a\t2\t24\t2\t3\n');
    expect(() => new IndexedFasta(path)).toThrow(expect.objectContaining({ code: 'INVALID_TAG' }));
  });

  test('the command takes regions by id', () => {
    const path = write('>`0000000060000002005`chr1 x\nACGT\nAC\n');
    expect(seqlane(['faidx', path, 'chr1:2-5', '`0000000060000002005`chr1:6'], { backend })).toEqual({
      status: 0,
      stdout: '>chr1:2-5\nCGTA\n>`0000000060000002005`chr1:6\nC\n',
      stderr: '',
    });
  });
});

// The indexer calls no kernel, so one back end stands for both.
test.each([
  ['fasta+tags', [61, 4, 0, 130]],
  ['fastq+tags', [7, 1000]],
])('%s with any one digit of a tag changed is not indexed', (format, lengths) => {
  for (const bytes of withOneDigitChanged(render(recordsOfLengths(lengths), format, { width: 60 }))) {
    const path = folder.write('changed.fxpp', bytes);
    const { error } = outcome(() => new IndexedFasta(path, { capacity: 4096, ...quiet }).entries);
    expect(error?.message, bytes.toString()).toContain('--retag');
  }
});
