import { linkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { concatInputs, MatesParser, PairedParser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import {
  asyncOutcome,
  cutStream,
  HAS_SHARED,
  outcome,
  SHARED,
  sharedIndex,
  temporaryFolder,
} from '../support/inputs.js';
import { makeReads, render } from '../support/sequences.js';

const folder = temporaryFolder();
const withIds = (ids, bases = 'A') =>
  Buffer.from(ids.map((id) => `@${id}\n${bases}\n+\n${'I'.repeat(bases.length)}\n`).join(''));
const sides = [150, 100, 8, 8].map((length) => makeReads(60, length));
const sets = sides[0].map((_, index) => sides.map((reads) => reads[index]));
const fileOf = (name, reads) => folder.write(name, render(reads, 'fastq'));

function warningsOf(Parser, inputs) {
  const warnings = [];
  Array.from(new Parser(inputs, { onWarning: ({ code }) => warnings.push(code) }));
  return warnings;
}

describeBackends('marks', () => {
  test.each([
    // Pairs of ids, and how many of them are mates.
    ['a_1 a_2, b_1 b_2', 2],
    ['a:1 a:4, b:1 b:4', 2],
    ['a/2 a/3, b/2 b/3', 2],
    ['a.3 a.1, b.3 b.1', 2],
    ['a_1:N:0:AC a_2:N:0:AC, bb_1:Y:0:ACG bb_2:Y:0:ACG', 2],
    ['a/1#AC a/2#AC, b/1#AC b/2#GT', 1],
    ['a-1 a-2', 0],
    ['1 2', 0],
    ['a/1 a/5', 0],
    ['a/0 a/1', 0],
    ['a_10 a_20', 0],
    ['a_1_1 a_2_2', 0],
    // Numbered reads, out of step.
    ['r.1 r.2, r.2 r.3', 1],
    ['r_1 r_3, r_2 r_4', 1],
    ['r.1 r.2, r.2 r.1', 1],
    ['r.0 r.0, r.1 r.2', 1],
    ['r:9:9 r:9:9, r:9:1 r:9:2', 1],
    ['r_1_1 r_1_2, r_1_1 r_2_1', 1],
    ['a/1 a/2, b/1 b/3', 1],
    ['a/1 a/2, b_1 b_2', 1],
    // Files from two sources, joined.
    ['a a, b/1 b/2, c c', 3],
    ['a/1 a/2, b b, S.7.1 S.7.2', 3],
  ])('%s', (list, count) => {
    const pairs = list.split(', ').map((pair) => pair.split(' '));
    const two = [0, 1].map((side) => withIds(pairs.map((pair) => pair[side])));
    for (const input of [two, withIds(pairs.flat())]) {
      for (const capacity of [1, undefined]) {
        const { records, error } = outcome(() => new PairedParser(input, { capacity }));
        expect([records.length, error?.code]).toEqual([
          count,
          count < pairs.length ? 'PAIR_MISMATCH' : undefined,
        ]);
      }
    }
  });

  test('of each lane are its own', () => {
    const lanes = (mate) => concatInputs([withIds([`a/${mate}`]), withIds([`b_${mate}`])]);
    expect([...new PairedParser([lanes(1), lanes(2)])].length).toBe(2);
  });

  test('that are the same on both sides get a warning, and so does one file given twice', () => {
    const path = fileOf('once.fq', sides[0]);
    rmSync(folder.path('link.fq'), { force: true });
    linkSync(path, folder.path('link.fq'));
    const bytes = withIds(['a', 'b']);
    for (const inputs of [
      [path, folder.path('link.fq')],
      [bytes, bytes],
      [withIds(['a/1', 'b/1']), withIds(['a/1', 'b/1'], 'C')],
      [withIds(['a 1:N:0:1']), withIds(['a 1:N:0:1'])],
      [concatInputs([bytes, path]), concatInputs([withIds(['a', 'b']), path])],
      withIds(['a/1', 'a/1']),
    ])
      expect(warningsOf(PairedParser, inputs)).toEqual(['SAME_MATES']);
    expect(warningsOf(MatesParser, [withIds(['a', 'b']), bytes, bytes])).toEqual(['SAME_MATES']);
    expect(warningsOf(PairedParser, [withIds(['S.1']), withIds(['S.1'])])).toEqual([]);
    expect(warningsOf(PairedParser, [withIds(['a 1:N:0:1']), withIds(['a 1:N:0:1'], 'C')])).toEqual([]);
    expect(warningsOf(MatesParser, [withIds(['a/1']), withIds(['a/2']), withIds(['a/1'], 'C')])).toEqual([]);
  });

  test.skipIf(!HAS_SHARED)('of ordinary files give their answers', () => {
    const cases = sharedIndex('ordinary/cases.json').filter(({ format }) => format === 'pairs');
    expect(cases.length).toBeGreaterThan(0);
    for (const { file, mate, expect: answer } of cases) {
      const warnings = [];
      const paths = [file, mate].map((name) => join(SHARED, 'ordinary', name));
      const parser = new PairedParser(paths, { onWarning: ({ message }) => warnings.push(message) });
      expect(Array.from(parser, ({ first, second }) => [first.id, second.id])).toEqual(answer.records);
      expect(warnings).toEqual(answer.warns ? [expect.stringMatching(new RegExp(answer.warns, 'i'))] : []);
    }
  });
});

describeBackends('MatesParser', () => {
  test.each([900, undefined])("gives arrays in the inputs' order, at capacity %s", async (capacity) => {
    const inputs = sides.map((reads) => gzipSync(render(reads, 'fastq')));
    const open = (list = inputs) => new MatesParser(list, { capacity, format: 'fastq' });
    expect([...open()]).toEqual(sets);
    expect(Array.from(open().views(), (mates) => mates.toRecord())).toEqual(sets);
    expect(Array.from(open().views(), (mates) => mates.map((mate) => mate.toRecord()))).toEqual(sets);
    expect(await asyncOutcome(() => open(inputs.map((input, seed) => cutStream(input, seed))))).toEqual({
      records: sets,
    });
    expect([...open([inputs[0]])]).toEqual(sets.map(([first]) => [first]));
    const [{ count, mates }] = open().batches();
    expect([count, ...mates.map(({ sequences }) => String(Buffer.from(sequences.bytes)))]).toEqual([
      60,
      ...sides.map((reads) => reads.map(({ sequence }) => sequence).join('')),
    ]);
  });

  test('names the file that is out of step, ends early or has another format', () => {
    const readWith = (third, options) =>
      outcome(() => new MatesParser([fileOf('R1.fq', sides[0]), fileOf('R2.fq', sides[1]), third], options));
    const skipped = readWith(fileOf('I1.fq', sides[2].toSpliced(20, 1)));
    expect(skipped.records.length).toBe(20);
    expect(skipped.error.message).toMatch(/I1\.fq:81: mates are out of step.*record 21 of .*R1\.fq/);
    expect(readWith(fileOf('I1.fq', sides[2].slice(0, 50))).error.message).toMatch(
      /I1\.fq:201: .*the third file ended first, after 50, while .*R1\.fq/,
    );
    const fasta = folder.write('I1.fa', render(sides[2], 'fasta'));
    expect(readWith(fasta).records.length).toBe(60);
    expect(readWith(fasta, { format: 'fastq' }).error).toMatchObject({
      code: 'WRONG_FORMAT',
      message: expect.stringContaining('I1.fa:1:'),
    });
    expect(() => new MatesParser([])).toThrow(TypeError);
  });

  const lanes = (side, ...ranges) =>
    concatInputs(
      ranges.map((range, lane) => fileOf(`L${lane + 1}_R${side + 1}.fq`, sides[side].slice(...range))),
    );

  test('names the lane that ends early, whether or not ids are checked', () => {
    for (const checkIds of [true, false]) {
      const inputs = [lanes(0, [0, 30], [30]), lanes(1, [0, 25], [30])];
      const { records, error } = outcome(() => new MatesParser(inputs, { checkIds }));
      expect(records.length).toBe(25);
      expect(error.message).toMatch(/L1_R2\.fq:101: .*ended first, after 25, while .*L1_R1\.fq/);
    }
  });

  test('takes lanes that are cut at other reads, as long as the ids agree', () => {
    expect([...new MatesParser([lanes(0, [0, 30], [30]), lanes(1, [0, 25], [25])])].length).toBe(60);
  });

  test('an interleaved pair never spans two lanes', () => {
    const paths = [folder.write('odd.fq', withIds(['a', 'a', 'b'])), folder.write('rest.fq', withIds(['b']))];
    expect(outcome(() => new PairedParser(concatInputs(paths))).error.message).toMatch(
      /odd\.fq:9: .*has no mate/,
    );
  });
});
