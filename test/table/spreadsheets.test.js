import { expect, test } from 'vitest';
import { concatInputs, DelimitedReader } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { outcome } from '../support/inputs.js';
import { read, readWarned, tabbed } from './support.js';

const HEADER = { hasHeader: true };
const text = (bytes) => Buffer.from(bytes).toString();
const firstRow = (input, options) => new DelimitedReader(input, { onWarning() {}, ...options }).nextView();

describeBackends('tables from R and spreadsheets', () => {
  test('unquote serves every way to a field', () => {
    const input = tabbed('"a~""b""" "n"', '"x" "1"', '"é~""y""" 2', '"5\\"" "3"', '"p"~"q" ""', '"""" 5');
    const names = ['x', 'é "y"', '5"', '"p" "q"', '"'];
    for (const capacity of [1, undefined]) {
      const open = () => new DelimitedReader(input, { ...HEADER, unquote: true, capacity });
      const seen = [];
      for (const view of open())
        for (const row of [view, view.toRecord()])
          seen.push([row.get('a "b"'), text(row.getSpan(0)), row.toArray()[0]]);
      expect(seen).toEqual(names.flatMap((name) => Array(2).fill([name, name, name])));
      const [{ columns }] = open().batches({ columns: { name: { column: 0, type: 'text' }, n: 'float' } });
      expect([text(columns.name.bytes), [...columns.n]]).toEqual([names.join(''), [1, 2, 3, Number.NaN, 5]]);
    }
  });

  test.each(['"a b" c', '"a b"', 'a "b'])('under unquote, %j stays an error', (line) => {
    expect(read(DelimitedReader, tabbed('1 2', '1 2', line, 'c" d'), { unquote: true })).toMatchObject({
      records: { length: 2 },
      error: { line: 3, message: expect.stringMatching(/a delimiter or a line break/) },
    });
  });

  test('without unquote, quotes stay and a quoted header is warned of', () => {
    const input = tabbed('"gene" "n"', '"a" 1');
    expect(readWarned(DelimitedReader, input, HEADER)).toEqual({
      records: [['"a"', '1']],
      warnings: [expect.stringMatching(/unquote/)],
    });
    expect(() => firstRow(input, HEADER).get('gene')).toThrow(/unquote/);
  });

  test("rowNames names the first column '', whether or not R has", () => {
    for (const header of ['"a" "b"', '"" "a" "b"', ' a b']) {
      const reader = new DelimitedReader(tabbed(header, '"g" 1 2'), {
        ...HEADER,
        rowNames: true,
        unquote: true,
      });
      expect(reader.header().toArray()).toEqual(['', 'a', 'b']);
      const row = reader.nextView();
      expect([row.get(''), row.getInt('b')]).toEqual(['g', 2]);
    }
    expect(read(DelimitedReader, tabbed('a b', 'g 1 2'), HEADER).error.message).toMatch(/set rowNames/);
    expect(read(DelimitedReader, tabbed('a b', '1 2'), { ...HEADER, rowNames: true }).error.message).toMatch(
      /leave out rowNames/,
    );
    expect(() => new DelimitedReader(tabbed('a'), { rowNames: true })).toThrow(/hasHeader/);
  });

  test('rows of delimiters alone are skipped with one warning, unless a policy yields them', () => {
    const input = tabbed(' ', 'a b', '1 2', ' ', '3 ', '   ', ' ');
    expect(readWarned(DelimitedReader, input, HEADER)).toEqual({
      records: [
        ['1', '2'],
        ['3', ''],
      ],
      warnings: [expect.stringMatching(/^EMPTY_ROW.*line 1/)],
    });
    expect(read(DelimitedReader, tabbed('a b', ' '), { policy: () => 'yield' }).records[1]).toEqual(['', '']);
  });

  test.each([
    ['a;b,c\n1;2,5\n', {}, /delimiter to ';'/],
    ['a,b\n1,2\n', HEADER, /delimiter to ','/],
    ['a\tb\n1\t2\n', { delimiter: ',' }, /delimiter to '\\t'/],
  ])('one column that looks like several is warned of (%#)', (content, options, message) => {
    expect(readWarned(DelimitedReader, content, options).warnings).toEqual([expect.stringMatching(message)]);
    const view = firstRow(Buffer.from(content), options);
    for (const row of [view, view.toRecord()])
      for (const key of [1, 'b']) expect(() => row.get(key)).toThrow(message);
  });

  test('one comma in a list does not make it a table', () => {
    expect(readWarned(DelimitedReader, 'kinase, putative\nlyase\npump, small\n').warnings).toEqual([]);
  });

  test('a title above the header is named', () => {
    for (const title of ['Counts', 'Counts May'])
      expect(read(DelimitedReader, tabbed(title, 'gene a b'), HEADER).error.message).toMatch(/title/);
    const padded = tabbed('Counts  ', 'gene a b', 'g 1 2');
    expect(readWarned(DelimitedReader, padded, HEADER).warnings).toEqual([expect.stringMatching(/title/)]);
    expect(() => firstRow(padded, HEADER).get('gene')).toThrow(/title/);
    expect(() => firstRow(padded, HEADER).getInt(1)).toThrow(/title/);
  });

  test("a joined file's byte-order mark is dropped", () => {
    expect(readWarned(DelimitedReader, tabbed('a 1', 'b 2', '\ufeffc 3'))).toMatchObject({
      records: { 2: ['c', '3'] },
      warnings: { length: 1 },
    });
  });

  test('each lane has the header', () => {
    const lanes = (header) =>
      concatInputs([tabbed('a b', '1 2', '3 4'), tabbed('a b'), tabbed(header, '5 6')]);
    expect(read(DelimitedReader, lanes('a b'), HEADER)).toEqual({
      records: [
        ['1', '2'],
        ['3', '4'],
        ['5', '6'],
      ],
    });
    expect(outcome(() => new DelimitedReader(lanes('b a'), HEADER)).error).toMatchObject({
      code: 'UNEXPECTED_LINE',
      line: 1,
    });
  });
});
