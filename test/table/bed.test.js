import { expect, test } from 'vitest';
import { BedParser, FaiParser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { read, tabbed } from './support.js';

const SIX = 'c 100 200 n 5 +';
const TWELVE = `${SIX} 110 190 1,2,3 2 10,20, 0,80,`;

describeBackends('BedParser', () => {
  test('a record has the columns that the file has, and a view the same', () => {
    const blocks = [
      { start: 0, size: 10 },
      { start: 80, size: 20 },
    ];
    const all = Object.entries({
      chrom: 'c',
      start: 100,
      end: 200,
      name: 'n',
      score: 5,
      strand: '+',
      thickStart: 110,
      thickEnd: 190,
      itemRgb: [1, 2, 3],
      blocks,
    });
    for (const width of [3, 4, 5, 6, 7, 8, 9, 12]) {
      const line = TWELVE.split(' ').slice(0, width).join(' ');
      const expected = { ...Object.fromEntries(all.slice(0, width)), extra: [] };
      expect(read(BedParser, tabbed(line, line)).records).toStrictEqual([expected, expected]);
      const view = new BedParser(tabbed(line)).nextView();
      for (const [key] of all) expect(view[key]).toEqual(expected[key]);
    }
  });

  test.each([
    [`${SIX} 12.5 3.1 -1 50`, 6],
    [`${SIX} 12 187 184 50`, 6],
    [`${SIX} 7`, 6],
    [`${SIX} 150 gene`, 6],
    [`${SIX} 100 200 name`, 8],
    [`${SIX} 100 200 255,0,0 12 80.5`, 9],
    [`${SIX} 100 200 0 5 7 9`, 9],
    [`${SIX} 0 0 0 1 100 0 2.5 -1 -1`, 12],
    [`${SIX} 0 0 0 50`, 6],
    [`${SIX} 0 0 255,0,0`, 9],
  ])('%s has %i standard columns', (line, standard) => {
    expect(read(BedParser, tabbed(line)).records[0].extra).toEqual(line.split(' ').slice(standard));
  });

  test('standardColumns overrides the first row', () => {
    expect(read(BedParser, tabbed('c 1 2 a b c'), { standardColumns: 3 }).records).toEqual([
      { chrom: 'c', start: 1, end: 2, extra: ['a', 'b', 'c'] },
    ]);
    expect(read(BedParser, tabbed(SIX), { standardColumns: 9 }).error.code).toBe('FIELD_COUNT');
    expect(() => new BedParser(tabbed(SIX), { standardColumns: 10 })).toThrow(RangeError);
  });

  test('metadata, blanks, dots and large coordinates', () => {
    const log = [];
    const input = tabbed(
      'browser~hide',
      'track',
      `track 0 ${2 ** 53} a~b . .`,
      '#c 1 2 n 5 +',
      '   ',
      'c 5 5 n -1.5e2 -~',
      'track~name=b',
    );
    for (const { chrom, end, name, score, strand } of new BedParser(input, {
      onMetadata: (line) => log.push(line),
    }))
      log.push([chrom, end, name, score, strand]);
    expect(log).toEqual([
      'browser hide',
      'track',
      ['track', 2 ** 53, 'a b', null, null],
      '#c\t1\t2\tn\t5\t+',
      ['c', 5, 'n', -150, '-'],
      'track name=b',
    ]);
  });

  test.each([
    ['c 3e+05 4 n 5 +', /start is not an integer: "3e\+05" is scientific notation/],
    ['c 1 2.0 n 5 +', /end is not an integer/],
    ['c -1 2 n 5 +', /start is negative/],
    ['c 3 2 n 5 +', /start 3 is after end 2/],
    ['c 1 9007199254740993 n 5 +', /beyond 2\^53/],
    [' 1 2 n 5 +', /chrom is empty/],
    ['c 1 2 n 1,5 +', /score is not a number.*decimal point.*standardColumns/],
    ['c 1 2 n 5 ,', /strand is not/],
    ['c 1 2 n 5', /expected 6 fields, as in the first row, found 5/],
    [TWELVE.replace('1,2,3', '1,2,256'), /itemRgb/],
    [TWELVE.replace(' 2 ', ' 3 '), /blockCount is 3, but there are 2/],
    [TWELVE.replace('10,20', '10,x'), /blockSizes/],
  ])('%s is refused after the rows before it', (line, message) => {
    const good = line.split(' ').length === 12 ? TWELVE : SIX;
    const options = { standardColumns: good.split(' ').length };
    const { records, error } = read(BedParser, tabbed(good, good, good, line, good), options);
    expect(records).toHaveLength(3);
    expect(error).toMatchObject({
      name: 'ParseError',
      line: 4,
      record: 4,
      offset: 3 * (good.length + 1),
      message: expect.stringMatching(message),
    });
  });

  test('a file of another kind is named', () => {
    expect(read(BedParser, '>a\nACGT\n').error.message).toMatch(/looks like FASTA/);
    expect(read(BedParser, tabbed('##gff-version~3', 'c s gene 1 2 . + . ID=a')).error.message).toMatch(
      /Gff3Parser/,
    );
    const header = ['@HD VN:1.6', '@SQ SN:c LN:900'];
    for (const capacity of [1, undefined]) {
      const message = (row) => read(BedParser, tabbed(...header, row), { capacity }).error.message;
      expect(message('c 1 9 + t')).toMatch(/looks like a Picard interval list/);
      expect(message('r 0 c 1 60 4M * 0 0 ACGT IIII')).toMatch(/looks like a SAM file$/);
    }
  });
});

describeBackends('FaiParser', () => {
  test('reads five and six columns', () => {
    const entry = { name: '#a', length: 2 ** 33, offset: 4, lineBases: 60, lineWidth: 61 };
    expect(read(FaiParser, tabbed(`#a ${2 ** 33} 4 60 61`)).records).toStrictEqual([entry]);
    expect(read(FaiParser, tabbed(`#a ${2 ** 33} 4 60 61 99`)).records).toStrictEqual([
      { ...entry, qualityOffset: 99 },
    ]);
  });

  test.each(['b 1 2 3', 'b 1 2 3 4 5', 'b x 2 3 4', 'b 1 2 5 4', 'b 1 2 0 1'])('refuses %s', (line) => {
    expect(read(FaiParser, tabbed('a 1 2 3 4', line)).error).toMatchObject({ name: 'ParseError', line: 2 });
  });
});
