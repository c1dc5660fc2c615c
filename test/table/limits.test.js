import { expect, test } from 'vitest';
import { BedParser, DelimitedReader, Gff3Parser, GtfParser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { runProgram } from '../support/processes.js';
import { read, tabbed } from './support.js';

const MOST = 2 ** 18;
const EIGHT = 'c\ts\tgene\t1\t9\t.\t+\t.\t';

describeBackends('limits of tables', (backend) => {
  test('a row has up to 2^18 values or blocks', () => {
    const values = (count) => read(Gff3Parser, `${EIGHT}ID=a;b=${','.repeat(count - 2)}`);
    expect(values(MOST).records[0].attributes.b).toHaveLength(MOST - 1);
    expect(values(MOST + 1).error).toMatchObject({ code: 'LIMIT_EXCEEDED', line: 1 });
    expect(read(GtfParser, `${EIGHT}a${' ""'.repeat(MOST + 1)}`).error.code).toBe('LIMIT_EXCEEDED');
    const list = '0,'.repeat(MOST + 1);
    expect(read(BedParser, `c 0 0 n 0 + 0 0 0 ${MOST + 1} ${list} ${list}`).error).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      line: 1,
    });
  });

  test('huge fields are read or refused within a heap of 128 MB', async () => {
    const eight = JSON.stringify(EIGHT);
    const [results] = await runProgram(
      `const fill = (unit, megabytes) => Buffer.alloc(unit.length * Math.floor((megabytes << 20) / unit.length), unit, 'latin1');
      const attempt = (name, ...parts) => {
        try {
          const input = Buffer.concat(parts.map((part) => Buffer.from(part)));
          const record = new seqlane[name](input, { onWarning() {} }).nextRecord();
          return record.attributes?.a[0].length ?? record.name.length;
        } catch (error) {
          return error.code + ' ' + error.line;
        }
      };
      const list = fill('0,', 8);
      print([
        attempt('Gff3Parser', ${eight}, 'a=', fill(',', 20)),
        attempt('Gff3Parser', ${eight}, 'a=', fill('%41', 12)),
        attempt('Gff3Parser', ${eight}, 'a=', fill('%93', 12)),
        attempt('Gff3Parser', ${eight}, fill('a=;', 12)),
        attempt('Gff3Parser', ${eight}, fill('\\x93', 1)),
        attempt('GtfParser', ${eight}, fill('a 1;', 12)),
        attempt('BedParser', 'c\\t0\\t0\\t"', fill('""', 8), '"'),
        attempt('BedParser', 'c\\t0\\t0\\tn\\t0\\t+\\t0\\t0\\t0\\t4194304\\t', list, '\\t', list),
      ]);`,
      { backend, flags: ['--max-old-space-size=128'] },
    );
    const refused = 'LIMIT_EXCEEDED 1';
    expect(results).toEqual([refused, 2 ** 22, 2 ** 22, refused, refused, refused, 2 ** 22, refused]);
  });

  test('a batch ends before its arrays pass maxCapacity', () => {
    const rows = Array.from(
      { length: 300 },
      (_, index) => `${index} ${(index % 50 ? 'a' : '\x93').repeat(index % 90)}`,
    );
    const input = Buffer.from(String(tabbed(...rows)), 'latin1');
    const columns = { 0: 'int', 1: 'text', again: { column: 1, type: 'text' } };
    const batches = [
      ...new DelimitedReader(input, { maxCapacity: 2000, onWarning() {} }).batches({ columns }),
    ];
    expect(batches.flatMap((batch) => [...batch.columns[0]])).toEqual([...rows.keys()]);
    const sizes = batches.map(
      ({ columns }) => columns[0].byteLength + 2 * (columns[1].bytes.length + columns[1].offsets.byteLength),
    );
    expect(Math.max(...sizes)).toBeLessThanOrEqual(2000);
    expect(Math.min(...sizes.slice(0, -1))).toBeGreaterThan(1400);
  });
});
