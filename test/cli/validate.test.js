import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { seqlane } from './support.js';

const folder = temporaryFolder();
const FEATURE = 'c\ts\tgene\t1\t4\t.\t+\t.\t';
/** Under names that give nothing away. */
const GOOD = [
  ['>a\nAC\n>b\nG\n', 'FASTA, 2 records'],
  [gzipSync('@a\nAC\n+\nII\n'), 'FASTQ, 1 record'],
  ['>`0000000020000001003`b\nAC\n', 'fastxpp, 1 record'],
  ['# peaks\nc\t1\t2\nc\t3\t4\n', 'BED, 2 rows'],
  [`##gff-version 3\n${FEATURE}ID=a\n##FASTA\n>c\nACGT\n`, 'GFF3, 1 feature, 1 sequence'],
  [`${FEATURE}gene_id "a"; transcript_id "b";\n`, 'GTF, 1 feature'],
  ['c\t200\t3\t60\t61\n', 'FAI, 1 row'],
  ['gene\treads\na\t2\n', 'TSV, 2 rows'],
  ['gene,reads\n', 'CSV, 1 row'],
].map(([content, verdict], index) => ({ name: `good${index}`, content, verdict }));
const BAD = [
  ['letters', '>a\nA1\n', /^letters:2: /],
  ['cut', gzipSync('@a\nAC\n+\nII\n').subarray(0, -3), /^cut:\d+: /],
  ['backwards', 'c\t1\t2\nc\t9\t4\n', /^backwards:2: start 9 is after end 4/],
  ['words.bed', 'c\tone\ttwo\nc\tone\ttwo\n', /^words.bed:\d: /],
  ['attribute', `##gff-version 3\n${FEATURE}ID=a;b\n`, /^attribute:2: /],
  ['embedded', `##gff-version 3\n${FEATURE}ID=a\n##FASTA\n>c\nA1\n`, /^embedded:5: /],
  ['ragged', 'a\tb\nc\n', /^ragged:2: /],
  ['page', '<!doctype html>\n', /^page:1: .*HTML/],
  ['variants', '##fileformat=VCFv4.2\n#CHROM\tPOS\nc\t1\t.\tA\tC\t.\t.\t.\n', /^variants:1: .*VCF/],
];
for (const { name, content } of GOOD) folder.write(name, content);
for (const [name, content] of BAD) folder.write(name, content);
folder.write('r1', '@a/1\nA\n+\nI\n');
folder.write('r2', '@a/2\nC\n+\nI\n');
folder.write('other', '@b/2\nC\n+\nI\n');

describe.each(BACKENDS)('seqlane validate (%s)', (backend) => {
  function validate(args, options) {
    const { status, stdout, stderr } = seqlane(['validate', ...args], {
      backend,
      cwd: folder.root,
      ...options,
    });
    expect(stderr).toBe('');
    return [status, ...stdout.trimEnd().split('\n')];
  }
  const bad = (pattern) => expect.stringMatching(pattern.source.replace('^', '^BAD  '));

  test('tells every format by its content', () => {
    expect(validate(GOOD.map(({ name }) => name))).toEqual([
      0,
      ...GOOD.map(({ name, verdict }) => `ok   ${name}: ${verdict}`),
    ]);
  });

  test('reports on every file, and fails if any is bad', () => {
    expect(validate([...BAD.map(([name]) => name), 'absent', 'r1'])).toEqual([
      1,
      ...BAD.map(([, , message]) => bad(message)),
      'BAD  absent: no such file or directory',
      'ok   r1: FASTQ, 1 record',
    ]);
  });

  test('reads all of standard input, the part that told its format too', () => {
    const input = `${'c\t1\t2\n'.repeat(100_000)}c\t1\n`;
    expect(validate(['-'], { input })).toEqual([1, bad(/^<stdin>:100001: /)]);
  });

  test('--format overrules the content', () => {
    expect(validate(['--format', 'tsv', 'backwards'])).toEqual([0, 'ok   backwards: TSV, 2 rows']);
    expect(validate(['--format', 'fasta', 'r1'])).toEqual([1, bad(/^r1:1: .*FASTQ/)]);
  });

  test('--paired checks the mates', () => {
    expect(validate(['--paired', 'r1', 'other', 'r1', 'r2'])).toEqual([
      1,
      bad(/^other:1: .*out of step/),
      'ok   r1 and r2: 1 pair',
    ]);
    expect(validate(['--paired', 'r1'])).toEqual([1, bad(/^r1:1: .*no mate/)]);
  });
});
