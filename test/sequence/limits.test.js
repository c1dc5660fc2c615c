import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { currentBackend } from '../../lib/backend/loader.js';
import { FastaParser, FastqParser, FastxppParser, LineIterator } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { outcome, shortReader, temporaryFolder } from '../support/inputs.js';
import { runProgram } from '../support/processes.js';
import { makeReads, render } from '../support/sequences.js';
import { recordsOfLengths } from './support.js';

const folder = temporaryFolder();
const MEBIBYTE = 2 ** 20;

/** A `Reader` of `[text, times]` parts, which never holds the whole. `given` counts its bytes. */
function repeating(...parts) {
  const queue = parts.map(([text, times = 1]) => ({ bytes: Buffer.from(text), at: 0, times }));
  return {
    given: 0,
    readInto(target) {
      if (queue[0]?.times === 0) queue.shift();
      const [part] = queue;
      if (!part) return 0;
      const count = part.bytes.copy(target, 0, part.at);
      part.at = (part.at + count) % part.bytes.length;
      if (part.at === 0) part.times--;
      this.given += count;
      return count;
    },
  };
}

/** How many bytes the scanners were asked to look at during `action`. */
function bytesScanned(action) {
  const backend = currentBackend();
  const { kernels } = backend;
  let total = 0;
  const counted =
    (name) =>
    (bytes, start, end, ...rest) => {
      total += end - start;
      return kernels[name](bytes, start, end, ...rest);
    };
  backend.kernels = {
    ...kernels,
    ...Object.fromEntries(['scanFasta', 'scanFastq', 'scanLines'].map((name) => [name, counted(name)])),
  };
  try {
    action();
  } finally {
    backend.kernels = kernels;
  }
  return total;
}

describeBackends('large input', (backend) => {
  test.each([
    [250, '\n'],
    [25, ''],
  ])('a chromosome of %i Mb, with %j after each 50 bases', (megabases, ending) => {
    const block = ('ACGTN'.repeat(10) + ending).repeat(10_000);
    const parser = new FastaParser(repeating(['>chr1\n'], [block, 2 * megabases], ['\n>chrM\nTT\n']));
    const { sequenceBytes } = parser.nextView();
    const megabase = Buffer.alloc(1e6, 'ACGTN');
    expect(sequenceBytes.length).toBe(megabases * 1e6);
    for (let at = 0; at < sequenceBytes.length; at += 1e6)
      expect(megabase.compare(sequenceBytes, at, at + 1e6)).toBe(0);
    expect([...parser]).toMatchObject([{ id: 'chrM', sequence: 'TT' }]);
  });

  test('positions go past 4 GiB', () => {
    const record = `@r\n${'A'.repeat(65532)}\n+\n${'I'.repeat(65532)}\n`;
    const count = 33_000;
    let views = 0;
    const { error } = outcome(function* () {
      for (const _ of new FastqParser(repeating([record, count], ['oops\n'])).views()) views++;
      yield views;
    });
    expect(count * record.length).toBeGreaterThan(2 ** 32);
    expect([views, error]).toMatchObject([
      count,
      { offset: count * record.length, line: 4 * count + 1, record: count + 1 },
    ]);
  });

  test('a sequence too long for a string points to sequenceBytes', () => {
    const parser = new FastaParser(repeating(['>big\n'], ['A'.repeat(MEBIBYTE), 513]), {
      capacity: 514 * MEBIBYTE,
    });
    const view = parser.nextView();
    expect(view.sequenceBytes.length).toBe(513 * MEBIBYTE);
    expect(() => view.sequence).toThrow(/record 1 \(big\).*sequenceBytes/);
  });

  test.each([
    [FastqParser, '@'],
    [FastqParser, '@a\n'],
    [FastaParser, '>a\n'],
  ])('a line with no end is refused at maxCapacity %#', (Parser, start) => {
    const input = repeating([start], ['A'.repeat(9999), Number.POSITIVE_INFINITY]);
    const { error } = outcome(() => new Parser(input, { maxCapacity: MEBIBYTE }));
    expect(error).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      line: 1,
      message: expect.stringContaining('maxCapacity'),
    });
    expect(input.given).toBe(MEBIBYTE);
  });

  test('so is a gzip bomb', () => {
    const bomb = repeating(
      [gzipSync('>a\n')],
      [gzipSync(Buffer.alloc(8 * MEBIBYTE, 'A')), Number.POSITIVE_INFINITY],
    );
    expect(outcome(() => new FastaParser(bomb, { maxCapacity: 4 * MEBIBYTE })).error.code).toBe(
      'LIMIT_EXCEEDED',
    );
    expect(bomb.given).toBeLessThan(MEBIBYTE);
  });

  test.each(['strip-newline', 'swar', 'read-once'])(
    'a tag that claims a gigabyte is refused at once by %s',
    (strategy) => {
      const input = repeating(
        ['>`9999999999999999101`a\nAC\n'],
        ['>`0000000020000001003`b\nAC\n'.repeat(99), Number.POSITIVE_INFINITY],
      );
      const { error } = outcome(() => new FastxppParser(input, { strategy }));
      expect(error).toMatchObject({
        code: 'INVALID_TAG',
        line: 1,
        message: expect.stringContaining('--retag'),
      });
      expect(input.given).toBeLessThan(MEBIBYTE);
    },
  );

  test.each([
    [FastqParser, 'fastq', 0],
    [FastqParser, 'fastq', 60],
    [FastaParser, 'fasta', 60],
    [LineIterator, 'fasta', 0],
  ])('a huge record in tiny reads is not scanned again and again %#', (Reader, format, width) => {
    const bytes = render(recordsOfLengths([500_000]), format, { width });
    const scanned = bytesScanned(() => [...new Reader(shortReader(bytes, 50), { growthEnabled: true })]);
    expect(scanned).toBeGreaterThan(bytes.length / 2);
    expect(scanned).toBeLessThan(6 * bytes.length);
  });

  test('threads change nothing in what a large file gives', () => {
    const reads = makeReads(2000);
    const path = folder.write(
      'large.fq',
      Buffer.concat([...Array(30).fill(render(reads, 'fastq')), Buffer.from('@cut\nA')]),
    );
    for (const options of [
      { threads: 1 },
      { threads: 2 },
      { threads: 2, capacity: 5000 },
      { threads: 2, capacity: 3e6 },
    ]) {
      let count = 0;
      const { records, error } = outcome(function* () {
        for (const read of new FastqParser(path, options))
          if (read.sequence !== reads[count++ % 2000].sequence) yield read;
      });
      expect([records, count, error]).toMatchObject([[], 60_000, { code: 'TRUNCATED', line: 240_001 }]);
    }
  });

  test('a kept record holds on to little more than its own text', async () => {
    const path = folder.write(
      'kept.fq',
      Buffer.concat(Array(40).fill(render(makeReads(5000, 150), 'fastq'))),
    );
    const source = `
      const open = () => new seqlane.FastqParser(${JSON.stringify(path)});
      const used = () => { gc(); return process.memoryUsage().heapUsed; };
      for (const [items, keep] of [[() => open(), (read) => read], [() => open().views(), (view) => view.toRecord()]]) {
        const kept = [];
        let count = 0;
        for (const item of items()) if (count++ % 50 === 0) kept.push(keep(item));
        const [length, before] = [kept.length, used()];
        kept.length = 0;
        print((before - used()) / length);
      }`;
    const [fromRecords, fromViews] = await runProgram(source, { backend });
    expect(fromRecords).toBeLessThan(2400);
    expect(fromViews).toBeLessThan(600);
    expect(fromViews).toBeGreaterThan(300);
  });
});
