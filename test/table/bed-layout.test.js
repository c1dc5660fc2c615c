import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BedParser, concatInputs } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { asyncOutcome, shortReader } from '../support/inputs.js';
import { read, readWarned, tabbed } from './support.js';

const SIX = 'c 100 200 n 5 +';
const after = (...tails) => tails.map((tail) => `${SIX} ${tail}`);

describeBackends("BED's layout", () => {
  test.each([
    [4, [SIX, 'c 1 2 n pool +']],
    [5, ['c 1 2 c 30 40 n 5 + -']],
    [6, after('0 0 0 150', '0 0 0 90', '6.2 11.4 8.7 210')],
    [6, after('0 0 0', '0 0 0')],
    [6, ['c 0 100 n 0 + 3 64 100', 'c 100 200 n 0 + 2 50 100']],
    [6, ['c 0 100 n 0 + 0', 'c 100 200 n 0 + 3']],
    [6, after('110 190', '. .')],
    [8, after('0 0', '110 190')],
    [8, after('100 203')],
    [8, after('110 190 0', '110 190 17')],
    [9, after('0 0 0', '110 190 0')],
    [9, after('0 0 0', '0 0 255,0,0')],
    [9, after('110 190 0 2 10,20, 0,80,', '110 190 0 3 10,20, 0,80,')],
    [12, after('0 0 0 2 90,20, 0,80,')],
  ])('%i columns are standard in %j, in either order', (standard, lines) => {
    for (const rows of [lines, lines.toReversed()]) {
      const { records } = read(BedParser, tabbed(...rows), { capacity: 1 });
      expect(records.map(({ extra }) => extra)).toEqual(rows.map((row) => row.split(' ').slice(standard)));
    }
  });

  test('columns that a user would take for standard ones are warned of', () => {
    expect(readWarned(BedParser, tabbed(SIX, 'c 1 2 n 1,5 +')).warnings).toEqual([
      expect.stringMatching(/^OWN_COLUMNS.*score is not a number: "1,5".*columns 5 and up.*standardColumns/),
    ]);
    expect(readWarned(BedParser, tabbed(...after('2.5 3.5 -1 9'))).warnings).toEqual([]);
  });

  test('exactly the rows in 64 KiB count, however they arrive', () => {
    const row = (score) => `c 1 2 ${'n'.repeat(1013)} ${score} +`;
    expect(tabbed(row(1))).toHaveLength(1024);
    const ways = [(text) => [text], (text) => [text, { capacity: 100 }], (text) => [shortReader(text, 1024)]];
    for (const way of ways) {
      const readWith = (good) =>
        read(BedParser, ...way(tabbed('#~note', ...Array(good).fill(row(1)), row('x'), row(1))));
      expect(readWith(63)).toMatchObject({
        records: { length: 65, 0: { extra: ['1', '+'] } },
        error: undefined,
      });
      expect(readWith(64)).toMatchObject({
        records: { length: 64, 0: { score: 1 } },
        error: { line: 66, message: expect.stringMatching(/set standardColumns to 4/) },
      });
    }
  });

  test('looking ahead loses no row to a small maxCapacity or a later fault', () => {
    const text = tabbed(...Array.from({ length: 200 }, (_, index) => `c 1 ${index + 1} n 5 +`));
    expect(read(BedParser, text, { maxCapacity: 50 })).toEqual(read(BedParser, text));
    const { records, error } = read(BedParser, gzipSync(text).subarray(0, -4));
    expect([records.length, error.code]).toEqual([200, 'TRUNCATED']);
  });

  test('where nothing is to be decided, a row does not wait for more', async () => {
    for (const [line, options] of [['c 1 2 n'], [SIX, { standardColumns: 6 }]]) {
      let isAskedAgain = false;
      async function* input() {
        yield tabbed(line);
        await new Promise((resolve) => setTimeout(resolve, 100));
        isAskedAgain = true;
      }
      const seen = [];
      for await (const { chrom } of new BedParser(input(), options)) seen.push([chrom, isAskedAgain]);
      expect(seen).toEqual([['c', false]]);
    }
  });

  test('each track and each lane has its own', async () => {
    const expected = [{ end: 2, extra: [] }, { score: 5, extra: [] }, { extra: ['pool', '+'] }];
    const lines = ['c 1 2', SIX, 'c~1~2~n~pool~+'];
    const text = tabbed(...lines.flatMap((line) => ['track~name=x', line]));
    for (const capacity of [1, undefined])
      expect(read(BedParser, text, { capacity }).records).toMatchObject(expected);
    const lanes = concatInputs(lines.map((line) => tabbed(line)));
    expect((await asyncOutcome(() => new BedParser(lanes, { onWarning() {} }))).records).toMatchObject(
      expected,
    );
  });

  test('separators may vary, in any order of the rows, without a warning', () => {
    const lines = [SIX, 'c~100~200~n~5~+', 'c 100 200 n~5~+', 'c  100 200~~n 5 +'];
    const [record] = read(BedParser, tabbed(SIX)).records;
    for (const first of lines.keys()) {
      const text = tabbed(...lines.slice(first), ...lines.slice(0, first));
      expect(readWarned(BedParser, text, { validate: true })).toEqual({
        records: Array(4).fill(record),
        warnings: [],
      });
    }
  });

  test('a space in a name is no separator, and an empty last column no stray tab', () => {
    expect(read(BedParser, tabbed('c 1 2 a~b', 'c 1 2 c~d')).records).toMatchObject([
      { name: 'a b' },
      { name: 'c d' },
    ]);
    expect(read(BedParser, tabbed('c 1 2 a~b 5', 'c 1 2 a~7')).error).toMatchObject({
      code: 'FIELD_COUNT',
      line: 2,
    });
    expect(read(BedParser, tabbed('"c"~1~2~"a~b"')).records).toMatchObject([{ chrom: 'c', name: 'a b' }]);
    expect(readWarned(BedParser, tabbed(...after('', 'x')))).toMatchObject({
      records: [{ extra: [''] }, { extra: ['x'] }],
      warnings: [],
    });
  });

  test('tabs at the end of every row are stray, but text that follows them later is kept', () => {
    const rows = Array(70).fill(`c 1 2 ${'n'.repeat(1000)}  `);
    const { records, warnings } = readWarned(BedParser, tabbed(...rows, 'c 1 2 n', 'c 1 2 n  x'));
    expect(records.slice(-3).map(({ score, extra }) => [score, ...extra])).toEqual([
      [undefined],
      [undefined],
      [undefined, '', 'x'],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/line 1: .*stray tab/)]);
  });

  test.each([
    [['Peaks', 'c 1 2'], /title/],
    [['Peaks  ', 'c 1 2'], /title/],
    [['c NA NA', 'c 1 2'], /start is not an integer/],
    [['name chrom start end', 'g 1 100 200'], /start is not an integer/],
    [['"chr" "start" "end"', '"1" 7 100 200'], /row names/],
    [['c,1,2'], /separated by commas/],
    [['chrom;start;end', 'c;1;2'], /separated by semicolons/],
    [['c,1,2,"gene~A,~short"'], /separated by commas/],
    [['c 1,200 2,400'], /thousands separator/],
    [['"c', '1" 1 2'], /line break/],
  ])('%j is explained', (lines, message) => {
    expect(read(BedParser, tabbed(...lines))).toMatchObject({
      records: [],
      error: { message: expect.stringMatching(message) },
    });
  });
});
