import { appendFileSync, closeSync, existsSync, openSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BedParser, FastaParser, FastqParser, FileReader, LineIterator } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';

const folder = temporaryFolder();
const LINE = 'A'.repeat(2000);
const UNITS = [
  [FastqParser, `@a\n${LINE}\n+\n${LINE}\n`],
  [FastaParser, `>a\n${LINE}\n${LINE}\n`],
  [BedParser, `chr1\t1\t2\t${LINE}${LINE}\n`],
  [LineIterator, `${LINE}${LINE}\n`],
];

/** Calls `cut` once `after` items were read. Gives their count and the error's code. */
async function readWhile(reader, isAwaited, after, cut) {
  const items = reader.views?.() ?? reader;
  let count = 0;
  try {
    if (isAwaited) for await (const _ of items) ++count === after && cut();
    else for (const _ of items) ++count === after && cut();
    return { count };
  } catch ({ name, code }) {
    return { count, name, code };
  }
}

const cutAt = (count) => ({ count, name: 'ParseError', code: 'TRUNCATED' });

describeBackends('a file that shrinks between two records', () => {
  test.each([false, true])('is truncated (for await: %s)', async (isAwaited) => {
    for (const [Reader, unit] of UNITS) {
      const path = folder.write('shrinks', unit.repeat(1600));
      const cut = () => truncateSync(path, 1500 * unit.length);
      // A FASTA record is whole only once the next has begun.
      const count = Reader === FastaParser ? 1499 : 1500;
      expect(await readWhile(new Reader(path), isAwaited, 1, cut)).toEqual(cutAt(count));
    }
  });

  test('is truncated while a thread scans ahead, wherever the cut falls', async () => {
    for (const [Reader, unit] of UNITS.slice(0, 2)) {
      for (const kept of [0, 3500]) {
        const path = folder.write('large', Buffer.alloc(4000 * unit.length, unit));
        const cut = () => truncateSync(path, kept * unit.length);
        const result = await readWhile(new Reader(path, { threads: 2 }), kept > 0, 1400, cut);
        expect(result).toMatchObject({ code: 'TRUNCATED' });
      }
    }
  });

  test('is truncated in a shard, as a descriptor, and between two gzip members', async () => {
    const [, unit] = UNITS[0];
    const fresh = () => folder.write('shrinks', unit.repeat(400));
    const path = fresh();
    const cut = () => truncateSync(path, 150 * unit.length);
    for (const index of [0, 1]) {
      const parser = new FastqParser(fresh(), { shard: { index, count: 2 } });
      cut();
      expect(await readWhile(parser, false, 0)).toMatchObject({ code: 'TRUNCATED' });
    }
    expect(
      await readWhile(new FastqParser(fresh(), { shard: { index: 0, count: 2 } }), false, 1, cut),
    ).toEqual(cutAt(150));
    for (const isAwaited of [false, true]) {
      const descriptor = openSync(fresh(), 'r');
      expect(await readWhile(new FastqParser(new FileReader(descriptor)), isAwaited, 1, cut)).toEqual(
        cutAt(150),
      );
      closeSync(descriptor);
    }
    const member = gzipSync(unit);
    const parser = new FastqParser(folder.write('shrinks', Buffer.concat([member, member])));
    truncateSync(path, member.length);
    expect(await readWhile(parser, false, 0)).toEqual(cutAt(1));
  });

  test('is not one that grows, or whose size the kernel makes up', async () => {
    const path = folder.write('grows', 'a\n');
    expect(await readWhile(new LineIterator(path), false, 1, () => appendFileSync(path, 'b\n'))).toEqual({
      count: 2,
    });
    for (const made of ['/sys/devices/system/cpu/online', '/proc/version'].filter(existsSync))
      expect(await readWhile(new LineIterator(made), false, 0)).toEqual({ count: 1 });
  });
});
