import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { makeData, makeVector, Utf8 } from 'apache-arrow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DelimitedReader } from '../../lib/index.js';
import { describeBackends, describeLayers } from '../support/backends.js';
import { asyncOutcome, cutStream, outcome, temporaryFolder } from '../support/inputs.js';
import { read, tabbed } from './support.js';

const folder = temporaryFolder();
const text = (bytes) => Buffer.from(bytes).toString();
const BY_MARK = { '#': 'metadata', '!': 'skip', '@': 'header', '.': 'stop' };
const byMark = (line) => BY_MARK[text(line)[0]] ?? 'yield';

describeLayers('DelimitedReader', () => {
  test('gives what splitting gives', () => {
    const field = fc.string({ unit: fc.constantFrom(...'ab1 "é#'), maxLength: 70 });
    const table = fc
      .integer({ min: 1, max: 9 })
      .chain((width) => fc.array(fc.array(field, { minLength: width, maxLength: width })));
    const property = fc.property(
      table,
      fc.constantFrom('\t', ',', '\0'),
      fc.constantFrom('\n', '\r\n'),
      fc.boolean(),
      fc.integer({ min: 1, max: 400 }),
      (rows, delimiter, ending, isEnded, capacity) => {
        const input = rows.map((row) => row.join(delimiter)).join(ending) + (isEnded ? ending : '');
        expect(read(DelimitedReader, input, { delimiter, capacity })).toEqual({
          records: rows.filter((row) => row.join('') !== ''),
        });
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describeBackends('DelimitedReader', () => {
  test('views and records read fields alike', () => {
    const input = Buffer.concat([tabbed('name n x'), Buffer.from('caf\xe9\t-12\t1.5e3\n', 'latin1')]);
    const warnings = [];
    const reader = new DelimitedReader(input, {
      hasHeader: true,
      onWarning: ({ code }) => warnings.push(code),
    });
    expect(reader.header().toArray()).toEqual(['name', 'n', 'x']);
    const view = reader.nextView();
    for (const row of [view, view.toRecord()]) {
      expect([row.numFields, row.get('name'), row.getInt('n'), row.getFloat(2), [...row.getSpan(0)]]).toEqual(
        [3, 'café', -12, 1500, [99, 97, 102, 0xe9]],
      );
      expect(JSON.stringify(row)).toBe('["café","-12","1.5e3"]');
      for (const column of [3, -1, 0.5, 'nope']) expect(() => row.get(column)).toThrow(RangeError);
      expect(() => row.getInt('x')).toThrow(/<input>:2: column "x" is not an integer.*scientific notation/);
    }
    expect(warnings).toEqual(['NOT_UTF8']);
    expect(reader.hasMore()).toBe(false);
    expect(() => view.get(0)).toThrow(/records\(\)/);
    expect(() => new DelimitedReader(tabbed('a a', '1 2'), { hasHeader: true }).nextView().get('a')).toThrow(
      /more than once/,
    );
  });

  test('numbers are exact, or refused', () => {
    const both = (field, method) => {
      const view = new DelimitedReader(Buffer.from(`${field}\tx`)).nextView();
      const [one, other] = [view, view.toRecord()].map((row) => outcome(() => [row[method](0)]));
      expect(one).toEqual(other);
      return one.error?.code ?? one.records[0];
    };
    for (const field of ['0', '+7', '007', '-9007199254740992', '9007199254740992', `${'0'.repeat(20)}1`])
      expect(both(field, 'getInt')).toBe(Number(field));
    for (const field of ['', ' 1', '1 ', '1.0', '1e3', '0x10', '-', '1,000', '9007199254740993'])
      expect(both(field, 'getInt')).toBe('INVALID_FIELD');
    for (const field of ['.', 'na', '1,5', '1.2.3', '0x10', '1e'])
      expect(both(field, 'getFloat')).toBe('INVALID_FIELD');
    expect(['nan', '-Inf', '5.', '.5'].map((field) => both(field, 'getFloat'))).toEqual([
      Number.NaN,
      -Infinity,
      5,
      0.5,
    ]);
    for (const field of ['', 'NA', 'N/A', '#N/A']) expect(both(field, 'getFloat')).toBeNaN();
    const decimal = fc.stringMatching(/^\d{1,12}\.\d{1,12}$/);
    fc.assert(
      fc.property(decimal, (field) => both(field, 'getFloat') === Number(field)),
      { seed: 1, numRuns: 500 },
    );
  });

  test.each([
    ['a\tb\n1\t2\n1\t2\t\n', 2, 'FIELD_COUNT', /:3: expected 2 fields, as in the first row, found 3/],
    ['a\tb\n\n1\n', 1, 'FIELD_COUNT', /:3: .* found 1/],
    ['a\tb\n"x\ty"\tz\n', 1, 'FIELD_COUNT', /quoting isn't supported/],
    ['Title\na\tb\n', 1, 'FIELD_COUNT', /title/],
    ['a\tb\n1', 1, 'TRUNCATED', /:2: /],
    [`a${'\t'.repeat(4096)}\n`, 0, 'LIMIT_EXCEEDED', /maxFields/],
    ['BAM\x01\0\0', 0, 'WRONG_FORMAT', /BAM/],
  ])('fault %#', (input, count, code, message) => {
    const { records, error } = read(DelimitedReader, input);
    expect([records.length, error.code]).toEqual([count, code]);
    expect(error.message).toMatch(message);
  });

  test('a line of spaces is empty, unless it could be a row', () => {
    expect(read(DelimitedReader, 'a\tb\n  \n \t\n').records).toEqual([
      ['a', 'b'],
      [' ', ''],
    ]);
    expect(read(DelimitedReader, 'a\n  \n').records).toEqual([['a'], ['  ']]);
  });

  test('bad options are refused', () => {
    for (const options of [{ delimiter: '::' }, { delimiter: '§' }, { delimiter: '\n' }, { maxFields: 0 }]) {
      expect(() => new DelimitedReader(tabbed('a'), options)).toThrow(RangeError);
    }
    expect(() => new DelimitedReader(tabbed('a'), { policy: 1 })).toThrow(TypeError);
    expect(read(DelimitedReader, 'a\n', { policy: () => true }).error.name).toBe('RangeError');
  });

  test('a policy and the metadata callback run once a line, in step with the rows', async () => {
    const lines = ['!title', '#a', '@x y', '1 2', '#b c', '3 4', '!5 6', '@x y', '7 8', '.', '9 9'];
    const expected = lines
      .slice(0, -1)
      .flatMap((line) => [`policy ${line}`, ...(/^[#\d]/.test(line) ? [`got ${line}`] : [])]);
    for (const capacity of [1, 5, 11, undefined]) {
      for (const input of [tabbed(...lines), cutStream(tabbed(...lines), 1, 5)]) {
        const log = [];
        const policy = (line) => log.push(`policy ${text(line)}`) && byMark(line);
        const reader = new DelimitedReader(input, {
          capacity,
          policy,
          onMetadata: (line) => log.push(`got ${line}`),
        });
        for await (const row of reader) {
          log.push(`got ${row.get('@x')} ${row.get('y')}`);
          if (Buffer.isBuffer(input)) reader.lines.peek(1);
        }
        expect(log.map((entry) => entry.replace('\t', ' '))).toEqual(expected);
        expect((await asyncOutcome(() => reader.lines.strings())).records).toEqual(['.', '9\t9']);
      }
    }
  });

  test('a header may repeat, but not change', () => {
    expect(read(DelimitedReader, tabbed('@a b', '1 2', '@a c'), { policy: byMark }).error).toMatchObject({
      code: 'UNEXPECTED_LINE',
      line: 3,
    });
    const reader = new DelimitedReader(tabbed('!Title', 'a b', '1'), { policy: byMark, hasHeader: true });
    expect(reader.header().get(1)).toBe('b');
    expect(() => reader.nextView()).toThrow(/as in the header/);
    expect(new DelimitedReader(tabbed('a b')).header()).toBeNull();
  });

  test('a callback that meddles with its reader gets an error', () => {
    for (const [meddle, message] of [
      [(reader) => reader.close(), /closed/],
      [(reader) => reader.lines.nextLine(), /own reader/],
    ]) {
      const reader = new DelimitedReader(tabbed('a', 'b'), {
        policy: () => (meddle(reader) ?? true) && 'yield',
      });
      expect(() => reader.nextView()).toThrow(message);
    }
  });

  test('lines describes the current row, and reads on after it', () => {
    for (const capacity of [1, 9, undefined]) {
      const reader = new DelimitedReader(tabbed('a 1', '', 'b 2', 'c 3', 'free~text', 'd 4', 'e 5', 'f'), {
        capacity,
      });
      const { lines } = reader;
      const place = () => [lines.getLineNumber(), lines.getFilePosition()];
      expect(place()).toEqual([0, 0]);
      reader.nextView();
      const view = reader.nextView();
      expect([...place(), lines.streamPosition(), view.get(0)]).toEqual([3, 5, 9, 'b']);
      expect(reader.hasMore()).toBe(true);
      expect([...place(), text(lines.nextLine()), text(lines.nextLine()), ...place()]).toEqual([
        3,
        5,
        'c\t3',
        'free text',
        5,
        13,
      ]);
      expect(() => view.get(0)).toThrow(/no longer valid/);
      expect([reader.nextView().get(0), ...place()]).toEqual(['d', 6, 23]);
      expect(outcome(() => reader.records()).error).toMatchObject({ line: 8, record: 5, offset: 31 });
    }
  });

  test("a file is read on after 'stop', and a silent stream does not hold the loop", async () => {
    const input = tabbed('1 2', '.end', 'rest');
    for (const stored of [input, gzipSync(input)]) {
      const reader = new DelimitedReader(folder.write('stop', stored), { policy: byMark });
      expect([...reader.records()]).toHaveLength(1);
      expect([
        reader.lines.getLineNumber(),
        text(reader.lines.nextLine()),
        reader.lines.getLineNumber(),
      ]).toEqual([1, '.end', 2]);
      reader.close();
    }
    const stream = new Readable({ read() {} });
    stream.push(input);
    const reader = new DelimitedReader(stream, { policy: byMark });
    expect((await asyncOutcome(() => reader.records())).records).toHaveLength(1);
    reader.close();
    expect(stream.destroyed).toBe(true);
  });

  test('batches hold the chosen columns', async () => {
    const rows = Array.from({ length: 2500 }, (_, index) => [
      index === 2000 ? 'é' : `g${index}`,
      index * 2 ** 33,
      -index,
      index / 8,
    ]);
    const input = tabbed('gene big small x', ...rows.map((row) => row.join(' ')));
    const options = {
      size: 1000,
      columns: { gene: 'text', big: 'int', n: { column: 2, type: 'int32' }, x: 'float' },
    };
    const { records: batches } = await asyncOutcome(() =>
      new DelimitedReader(cutStream(input, 1, 9000), { hasHeader: true }).batches(options),
    );
    expect(batches.map(({ count }) => count)).toEqual([1000, 1000, 500]);
    expect(batches[0].columns.n).toBeInstanceOf(Int32Array);
    const found = batches.flatMap(({ count, columns: { gene, big, n, x } }) => {
      const names = makeVector(
        makeData({ type: new Utf8(), length: count, valueOffsets: gene.offsets, data: gene.bytes }),
      );
      return [...names].map((name, index) => [name, big[index], n[index], x[index]].join());
    });
    expect(found).toEqual(rows.map(String));
  });

  test.each([
    ['int', '1.5'],
    ['int32', '2147483648'],
    ['float', 'none'],
    ['int', 'NA'],
  ])('a bad %s comes after the rows before it', (type, bad) => {
    for (const capacity of [1, undefined]) {
      const reader = new DelimitedReader(tabbed('1 1 a', '2 2 b', `3 ${bad} c`, 'x 4 d'), { capacity });
      const { records, error } = outcome(() => reader.batches({ columns: { 0: 'int', 1: type, 2: 'text' } }));
      expect(
        records.map(({ columns }) => [[...columns[0]], [...columns[1]], text(columns[2].bytes)]),
      ).toEqual([[[1, 2], [1, 2], 'ab']]);
      expect(error).toMatchObject({ code: 'INVALID_FIELD', line: 3, record: 3 });
    }
  });
});
