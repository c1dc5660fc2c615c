import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { parseRegion } from '../../lib/faidx/region.js';
import { buildFastaIndex, FastxParser, IndexedFasta } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { outcome, seededRandom, temporaryFolder } from '../support/inputs.js';
import { withFasta } from './support.js';

const folder = temporaryFolder();
let files = 0;
const write = (text) => folder.write(`${files++}.fa`, text);
const quiet = { onWarning() {} };
const LINE = 'ACGT'.repeat(15);

const contents = (fasta) => Array.from(fasta.entries.keys(), (name) => [name, fasta.fetch(name)]);
const parsed = (path) => [...new FastxParser(path, quiet)].map(({ id, sequence }) => [id, sequence]);

describeBackends('an index of a file as people have it', () => {
  test.each([
    '> a x\nAC\n>\tb\nG\n',
    '>a x\x01b y\nAC\n',
    '#1\t2\n>a\nAC\n',
    '>a\nACGT\n# twice\n\n#\n>b\nTT\n#end',
    '>a\r\nACGTACGT\r\n#note\r\n>b\r\nT\r\n',
    `>a\n${LINE}\n#${LINE.slice(1)}\n@AC\n>b\n#A\n`,
    '\ufeff>a\nAC\n\ufeff>b\nG\n\ufeff# note\n>c\nT\n',
    '>a\nAC\n\0>b\nG\n\0',
    '@a\nAC\n+x\nII\n\ufeff@b\nG\n+\nI\n',
  ])('gives what the parsers give for %j', (text) => {
    for (const capacity of [1, undefined]) {
      const path = write(text);
      expect(withFasta(path, contents, { capacity, ...quiet })).toEqual(parsed(path));
    }
  });

  test.each([
    ['>a\nACGT\n@r1\nGGCC\n+\nFFFF\n', 3, 'FASTQ record'],
    ['>a\n40 40 38\n', 2, '.qual'],
    ['>a\nACGT\n# note\nAC\n', 3, "'#' comment"],
    ['>a\nAC\n\0\0>b\nG\n', 3, 'byte 0x00'],
    ['>a\nAC–T\n', 2, 'U+2013'],
    [`${'a.fa'.padEnd(257, '\0')}ustar\0`, 1, 'tar archive'],
  ])('is refused for %j', (text, line, cause) => {
    for (const capacity of [1, undefined]) {
      expect(() => buildFastaIndex(write(text), { capacity })).toThrow(
        expect.objectContaining({ line, message: expect.stringContaining(cause) }),
      );
    }
  });

  test.each([
    ['>a\nAC\n>a\nGG\nT\n', '>b\nT\n'],
    ['@a\nAC\n+\nII\n@a\nG\n+\n@\n', '@b\nT\n+\nI\n'],
  ])('is stale when more follows a repeated name: %j', (text, more) => {
    const path = write(text);
    expect(withFasta(path, contents, quiet)).toEqual([['a', 'AC']]);
    fs.appendFileSync(path, more);
    expect(() => new IndexedFasta(path)).toThrow(/lacks "b"/);
  });

  test('tells onWarning what reading the .fai finds', () => {
    const path = write(Buffer.from('>\xe9\nAC\n', 'latin1'));
    const codes = [];
    expect(withFasta(path, contents, { onWarning: ({ code }) => codes.push(code) })).toEqual([['é', 'AC']]);
    expect(codes).toEqual(['NOT_UTF8']);
  });
});

test('whatever odd lines are indexed, the parsers read the same', () => {
  const random = seededRandom(4);
  const lines = [
    'ACGT',
    'ACGT',
    'AC',
    '#ACG',
    '#A',
    '# a',
    ' #a',
    '#',
    '@ACG',
    '+',
    '+ACG',
    '',
    '1 2',
    '\ufeff',
    '\0',
  ];
  let indexed = 0;
  for (let round = 0; round < 400; round++) {
    const body = Array.from({ length: random(4) }, () => `${lines[random(lines.length)]}\n`).join('');
    const path = write(`>a\n${random(4) ? 'ACGT\n' : ''}${body}>b\nT\n`);
    if (outcome(() => [buildFastaIndex(path, quiet)]).error) continue;
    indexed++;
    const hasLetters = ([, sequence]) => sequence !== '';
    expect(withFasta(path, contents).filter(hasLetters), JSON.stringify(body)).toEqual(
      parsed(path).filter(hasLetters),
    );
  }
  expect(indexed).toBeGreaterThan(100);
});

test.each([
  ['a:2k-1.5M', 1999, 1_500_000],
  ['a:1e+03-2E3', 999, 2000],
  ['a:1.001k-4.35g', 1000, 4_350_000_000],
  ['a:1,0.7-.5K', 9, 500],
  ['a:10e-1-2', 0, 2],
])('the region %s is read as samtools reads it', (text, start, end) => {
  expect(parseRegion(text, new Set('a'))).toEqual({ name: 'a', start, end });
});

test("a refusal by Node's permission model is taken as a read-only folder", () => {
  const path = write('>a\nACGT\n');
  const library = new URL('../../dist/index.js', import.meta.url);
  const source = `import('${library}').then((seqlane) => console.log(new seqlane.IndexedFasta(process.argv[1]).fetch('a', 1, 3)))`;
  const flag = ['--permission', '--experimental-permission'].find((name) =>
    process.allowedNodeEnvironmentFlags.has(name),
  );
  const project = fileURLToPath(new URL('../../*', import.meta.url));
  for (const readable of [['*'], [project, path]]) {
    const allowed = readable.map((each) => `--allow-fs-read=${each}`);
    const { stdout, stderr } = spawnSync(process.execPath, [flag, ...allowed, '-e', source, path], {
      encoding: 'utf8',
    });
    expect(stdout, stderr).toBe('CG\n');
  }
  expect(fs.existsSync(`${path}.fai`)).toBe(false);
});
