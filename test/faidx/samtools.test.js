import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildFastaIndex, IndexedFasta } from '../../lib/index.js';
import { seqlane } from '../cli/support.js';
import { describeBackends } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { HAS_SAMTOOLS, run, sample } from './support.js';

const folder = temporaryFolder();
const quiet = { onWarning() {} };
const QUIRKS = [
  '>a\n>b\nAC\n',
  '>a\n\n>b\nAC\n',
  '>a\r\n\r\n>b\r\nAC',
  '> a x\nAC\n>\nAA\n',
  '\n>a\nAC \nAC \n\n\n',
  '>a\nAC\n>b\nG\n>a\nTTT\n',
  '>a\n>a\nAC\n',
  '@a\nAC\nA\n+a\n@I\nI\n\n@b\nA\n+\nI',
];

describeBackends('beside samtools', (backend) => {
  if (!HAS_SAMTOOLS) return test.skip('samtools or bgzip is not installed');

  test('the index has the same bytes', () => {
    const samples = Array.from(
      { length: 24 },
      (_, seed) => sample(seed, { fastq: seed % 2 === 1, ending: seed % 3 ? '\n' : '\r\n' }).text,
    );
    for (const text of [...QUIRKS, ...samples]) {
      const path = folder.write('same.fa', text);
      run('samtools', [text[0] === '@' ? 'fqidx' : 'faidx', path]);
      const expected = readFileSync(`${path}.fai`, 'latin1');
      new IndexedFasta(path).close();
      for (const capacity of [1, 5, undefined]) {
        buildFastaIndex(path, { capacity, ...quiet });
        expect(readFileSync(`${path}.fai`, 'latin1'), text).toBe(expected);
      }
    }
  });

  test('BGZF gets the same .gzi, and each reads with the indexes of the other', () => {
    const { text, records } = sample(1, { longest: 150_000 });
    const halves = [text.slice(0, 100_000), text.slice(100_000)].map((half) => run('bgzip', [], half));
    const path = folder.write('blocks.fa.gz', Buffer.concat(halves));
    const indexes = () => ['fai', 'gzi'].map((extension) => readFileSync(`${path}.${extension}`));
    run('samtools', ['faidx', path]);
    const expected = indexes();
    const fasta = new IndexedFasta(path);
    for (const { name, sequence } of records) expect(fasta.fetch(name)).toBe(sequence);
    fasta.close();
    buildFastaIndex(path);
    expect(indexes()).toEqual(expected);
    const { name, sequence } = records.at(-1);
    expect(run('samtools', ['faidx', path, `${name}:2-9`]).toString()).toBe(
      `>${name}:2-9\n${sequence.slice(1, 9)}\n`,
    );
  });

  test('regions are printed the same', () => {
    const path = folder.write(
      `${backend}.fa`,
      `>a:1-2\nTT\n>a\nACGTACGTAC\nGT\n>long\n${'ACGTTGA'.repeat(90_000)}\n`,
    );
    const regions = [
      'a',
      'a:',
      'a:3',
      'a:3-',
      'a:-3',
      'a:5-100',
      'a:50-60',
      'a:1,0-1,1',
      '{a}:1-2',
      '{a:1-2}',
      'a:1-2:1-1',
      'long:7',
      'long:2k-2.1K',
      'long:0.6M-600.1k',
      'long:1e+03-1.001e3',
      'long:1-120',
    ];
    const { status, stdout } = seqlane(['faidx', path, ...regions], { backend });
    expect(status).toBe(0);
    expect(stdout === run('samtools', ['faidx', path, ...regions]).toString()).toBe(true);
    const reads = folder.write(`${backend}.fq`, sample(2, { fastq: true }).text);
    for (const [command, ...flags] of [['faidx'], ['fqidx', '--fastq']]) {
      const operands = ['-n', '7', reads, 's1é', 's4é:2-30'];
      expect(seqlane(['faidx', ...flags, ...operands], { backend }).stdout).toBe(
        run('samtools', [command, ...operands]).toString(),
      );
    }
  });
});
