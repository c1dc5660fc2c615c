import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { buildFastaIndex, FastaWriter, IndexedFasta } from '../../lib/index.js';
import { seqlane } from '../cli/support.js';
import { describeBackends } from '../support/backends.js';
import { seededRandom, temporaryFolder } from '../support/inputs.js';
import { sample, withFasta } from './support.js';

const folder = temporaryFolder();
let files = 0;
const write = (text) => folder.write(`${files++}.fa`, text);
const failing = (code, rest) => expect.objectContaining({ code, ...rest });

function writeBgzf(path, records) {
  const writer = new FastaWriter(path);
  for (const { name, sequence } of records) writer.write({ id: name, sequence });
  writer.close();
  return path;
}

describeBackends('indexed FASTA', (backend) => {
  test('any region is the slice of its sequence', () => {
    const random = seededRandom(1);
    for (let seed = 0; seed < 24; seed++) {
      const fastq = seed % 2 === 1;
      const { text, records } = sample(seed, { fastq, ending: seed % 3 ? '\n' : '\r\n' });
      withFasta(write(seed % 5 ? text : `\ufeff${text}`), (fasta) => {
        expect([...fasta.entries.keys()]).toEqual(records.map(({ name }) => name));
        for (const { name, sequence, quality } of records) {
          const end = random(sequence.length + 1);
          const start = random(end + 1);
          expect(fasta.fetch(name)).toBe(sequence);
          expect(Buffer.from(fasta.fetchBytes(name, start, end)).toString()).toBe(sequence.slice(start, end));
          expect(fasta.fetchQuality(name, start, end)).toBe(fastq ? quality.slice(start, end) : undefined);
        }
      });
    }
  });

  test('a fetch reads little more than its region, and a long one comes whole', () => {
    const sequence = 'ACGTTGA'.repeat(400_000);
    const path = write(`>a\n${sequence.replace(/.{64}/g, '$&\n')}\n`);
    buildFastaIndex(path);
    const spy = vi.spyOn(fs, 'readSync');
    expect(withFasta(path, (fasta) => fasta.fetch('a', 1e6, 1e6 + 9))).toBe(sequence.slice(1e6, 1e6 + 9));
    const total = spy.mock.results.reduce((sum, { value }) => sum + value, 0);
    spy.mockRestore();
    expect(total).toBeGreaterThan(9);
    expect(total).toBeLessThan(2000);
    expect(withFasta(path, (fasta) => fasta.fetch('a') === sequence)).toBe(true);
  });

  test.each([
    ['>a\nACGT\nAC\nACGT\n', 'RAGGED_LINES', 3],
    ['>a\nACGT\nACGTA\n', 'RAGGED_LINES', 3],
    ['>a\nACGT\n\nACGT\n', 'RAGGED_LINES', 3],
    ['>a\n\nACGT\n', 'RAGGED_LINES', 2],
    ['>a\nACGT\nACGT\r\nACGT\n', 'RAGGED_LINES', 3],
    ['>a\nAC GT\n', 'INVALID_SEQUENCE', 2],
    ['>a\nAC>b\nAC\n', 'INVALID_SEQUENCE', 2],
    ['>a\n;note\nAC\n', 'UNEXPECTED_LINE', 2],
    ['@a\nACGT\n+\nII\nII\n', 'RAGGED_LINES', 4],
    ['@a\nA\n+\nI\n@b\nACGT\n+\nII', 'TRUNCATED', 5],
    ['@a\nA\n+\nI\nI\n', 'UNEXPECTED_LINE', 5],
    ['chr1\t1\t2\n', 'WRONG_FORMAT', 1],
    ['>a\rAC\r', 'CANNOT_INDEX', undefined],
    [Buffer.from('\ufeff>a\nAC\n', 'utf16le'), 'CANNOT_INDEX', undefined],
    [gzipSync('>a\nAC\n'), 'CANNOT_INDEX', undefined],
  ])('refusal %#: %j', (text, code, line) => {
    const path = write(text);
    const before = fs.readdirSync(folder.root);
    for (const capacity of [1, undefined]) {
      expect(() => buildFastaIndex(path, { capacity })).toThrow(failing(code, line && { line }));
    }
    expect(fs.readdirSync(folder.root)).toEqual(before);
  });

  test('repeated names and empty records are left out, with a warning', () => {
    const many = Array.from({ length: 3000 }, (_, index) => `>n${index}\nA\n`).join('');
    const warnings = [];
    const path = write(`${many}>e\n>n17 again\nCC\n>f\n`);
    const onWarning = ({ code, message }) => warnings.push(`${code} ${/line \d+/.exec(message)}`);
    withFasta(path, (fasta) => expect([fasta.entries.size, fasta.fetch('n17')]).toEqual([3000, 'A']), {
      onWarning,
    });
    expect(warnings).toEqual([
      'EMPTY_SEQUENCE line 6001',
      'REPEATED_NAME line 6002',
      'EMPTY_SEQUENCE line 6004',
    ]);
    expect(withFasta(write(''), (fasta) => fasta.entries.size)).toBe(0);
  });

  test.each([
    ['a longer header', '>a x\nACGTAC\nGTACGT\nAC\n>b\nTTGG\n'],
    ['another width', '>a\nACGTA\nCGTAC\nGTAC\n>b\nTTGG\n'],
    ['other names', '>b\nACGTAC\nGTACGT\nAC\n>a\nTTGG\n'],
    ['a longer last sequence', '>a\nACGTAC\nGTACGT\nAC\n>b\nTTGGA\n'],
    ['a new sequence', '>a\nACGTAC\nGTACGT\nAC\n>b\nTTGG\n>c\nA\n'],
    ['a cut', '>a\nACGTAC\nGTACGT\nAC\n>b\nTT'],
    ['a split', '>a\nACGTAC\n>cdefg\nAC\n>b\nTTGG\n'],
  ])('an index is stale after %s', (_, changed) => {
    const path = write('>a\nACGTAC\nGTACGT\nAC\n>b\nTTGG\n');
    buildFastaIndex(path);
    fs.writeFileSync(path, changed);
    expect(() => withFasta(path, (fasta) => fasta.fetch('a', 1, 3))).toThrow(failing('STALE_INDEX'));
  });

  test('BGZF is read by block, and its .gzi is checked', () => {
    const { records } = sample(3, { longest: 90_000 });
    const path = writeBgzf(folder.path(`${backend}.fa.gz`), records);
    const fetchAll = () =>
      withFasta(path, (fasta) =>
        records.every(({ name, sequence }) => fasta.fetch(name, 1) === sequence.slice(1)),
      );
    expect(fetchAll()).toBe(true);
    const index = fs.readFileSync(`${path}.gzi`);
    for (const damaged of [
      index.subarray(0, -3),
      Buffer.alloc(8),
      index.with(8, index[8] ^ 1),
      index.with(16, index[16] ^ 1),
    ]) {
      fs.writeFileSync(`${path}.gzi`, damaged);
      expect(fetchAll).toThrow(failing('STALE_INDEX'));
    }
    fs.rmSync(`${path}.gzi`);
    expect(fetchAll()).toBe(true);
    const stored = fs.readFileSync(path);
    fs.writeFileSync(path, stored.with(500, stored[500] ^ 1));
    expect(fetchAll).toThrow(failing('CORRUPT'));
  });

  test('an index that may not be saved is kept in memory', () => {
    const path = write('>a\nACGT\n');
    const open = fs.openSync;
    // Permissions would not stop a test that runs as root.
    const spy = vi.spyOn(fs, 'openSync').mockImplementation((file, flags, mode) => {
      if (flags === 'r') return open(file, flags, mode);
      throw Object.assign(new Error('EROFS: read-only file system'), { code: 'EROFS' });
    });
    try {
      expect(withFasta(path, (fasta) => fasta.fetch('a', 1, 3))).toBe('CG');
      expect(() => buildFastaIndex(path)).toThrow(failing('EROFS'));
    } finally {
      spy.mockRestore();
    }
    expect(fs.existsSync(`${path}.fai`)).toBe(false);
  });

  test('misuse is refused', () => {
    const fasta = new IndexedFasta(write('>chr1\nACGT\n'));
    expect(() => fasta.fetch('1')).toThrow(/no sequence "1", but it has "chr1"/);
    for (const range of [
      [-1, 2],
      [3, 2],
      [0, 5],
      [0.5, 2],
    ])
      expect(() => fasta.fetch('chr1', ...range)).toThrow(RangeError);
    fasta.close();
    expect(() => fasta.fetch('chr1')).toThrow(failing('CLOSED'));
  });

  test('the command indexes, prints, and refuses what it must', () => {
    const path = write('>a\nACGT\nAC\n');
    const faidx = (...args) => seqlane(['faidx', ...args], { backend });
    expect(faidx(path)).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(fs.readFileSync(`${path}.fai`, 'utf8')).toBe('a\t6\t3\t4\t5\n');
    expect(faidx(path, 'a:4-9')).toMatchObject({
      status: 0,
      stdout: '>a:4-9\nTAC\n',
      stderr: expect.stringContaining('past the end'),
    });
    for (const region of ['b', 'a:0-2', 'a:3-2', 'a:x'])
      expect(faidx(path, region)).toMatchObject({ status: 1, stdout: '' });
    expect(faidx('-n', '0', path, 'a').stdout).toBe('>a\nACGTAC\n');
    expect(faidx('-n', '1', path, 'a:4').stdout).toBe('>a:4\nT\nA\nC\n');
    expect(faidx('-').status).toBe(2);
  });
});
