import { appendFileSync, truncateSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { FastqParser, FastqWriter, FastxParser, MemoryOutput, PairedParser } from '../../lib/index.js';
import { addon, describeBackends, LAYERS, withBackend } from '../support/backends.js';
import { asyncOutcome, mutate, outcome, seededRandom, temporaryFolder } from '../support/inputs.js';
import { runProgram } from '../support/processes.js';
import { makeReads, render } from '../support/sequences.js';

const folder = temporaryFolder();
const MEBIBYTE = 2 ** 20;
/** A thread starts after 4 MiB, if as much is left. */
const SIZE = 9 * MEBIBYTE;
const ROUNDS = Number(process.env.MUTATIONS ?? 300) / 25;

const repeat = (unit, size = SIZE) => Buffer.concat(Array(Math.ceil(size / unit.length)).fill(unit));
const reads = makeReads(2000);
const fastq = repeat(render(reads, 'fastq'));
const path = folder.write('large.fq', fastq);

const COLUMNS = ['ids', 'descriptions', 'sequences', 'qualities'];
const checksums = (batch) =>
  COLUMNS.map((name) => batch[name] && crc32(batch[name].bytes, crc32(batch[name].offsets)));
const brief = ({ records, error }) => ({ batches: records.map(checksums), error });
const read = (file, options) =>
  brief(outcome(() => new FastxParser(file, { onWarning() {}, ...options }).batches()));

/** How many buffers the views of a file lie in. Each of a thread's slots is one. */
function countBuffers(file, options) {
  const buffers = new Set();
  const parser = new FastxParser(file, options);
  let bases = 0;
  for (const view of parser.views()) {
    // A slot holds tens of thousands of bases, even of tiny reads.
    if (bases === 0) buffers.add(view.headerBytes.buffer);
    bases = bases > 10_000 ? 0 : bases + view.length;
  }
  return buffers.size;
}

describeBackends('threads change nothing', (backend) => {
  const fixed = (count, length, format) => render(makeReads(count, length), format, { width: 0 });
  const unit = (format, style) => render(reads, format, style);
  const huge = (format) => Buffer.concat([repeat(unit(format), 5 * MEBIBYTE), fixed(1, 1e6, format)]);

  const kinds = [
    ['FASTQ', () => fastq, true],
    ['FASTQ with CRLF', () => repeat(unit('fastq', { ending: '\r\n', repeatsTitle: true })), true],
    ['FASTQ with a byte-order mark', () => Buffer.concat([Buffer.from('\ufeff'), fastq]), true],
    ['wrapped FASTQ', () => repeat(unit('fastq', { width: 60, hasBlankLines: true })), true],
    ['tiny reads', () => repeat(Buffer.from('@a\nAC\n+\n@@\n')), true],
    ['long reads', () => repeat(fixed(3, 110_000, 'fastq')), true],
    ['a huge read among short ones', () => repeat(huge('fastq'), 20 * MEBIBYTE), true],
    ['FASTA', () => repeat(unit('fasta', { width: 60 })), true],
    ['a chromosome among short sequences', () => repeat(huge('fasta'), 20 * MEBIBYTE), true],
    ['fastxpp', () => repeat(unit('fasta+tags', { width: 60 })), true],
    ['bare CRs', () => repeat(unit('fastq', { ending: '\r' })), false],
    ['UTF-16', () => Buffer.from(`\ufeff${fastq}`, 'utf16le'), false],
  ];

  // The fallback has no thread, so for it one kind shows that the option is harmless.
  test.each(backend === 'native' ? kinds : kinds.slice(0, 1))('in %s', async (_, make, usesThread) => {
    const file = folder.write('kind', make());
    const expected = read(file, { threads: 1 });
    expect(expected.error).toBeUndefined();
    for (const capacity of [undefined, 5000, 3e6])
      expect(read(file, { threads: 2, capacity })).toEqual(expected);
    expect(brief(await asyncOutcome(() => new FastxParser(file, { threads: 2 }).batches()))).toEqual(
      expected,
    );
    const isShared = countBuffers(file, { threads: 2 }) > countBuffers(file, { threads: 1 });
    expect(isShared).toBe(usesThread && backend === 'native');
  });

  test('in a record that is over a low maxCapacity', () => {
    const file = folder.write('limit', Buffer.concat([fastq, fixed(1, 6000, 'fastq'), fastq]));
    const options = { capacity: 5000, maxCapacity: 9000, threads: 2 };
    expect(read(file, options).error.code).toBe('LIMIT_EXCEEDED');
  });

  test('in records, pairs, copies and progress', () => {
    let count = 0;
    let progress;
    const onProgress = (latest) => {
      progress = latest;
    };
    const isRight = ({ id, quality }) =>
      id === reads[count % 2000].id && quality === reads[count % 2000].quality;
    for (const record of new FastqParser(path, { threads: 2, onProgress })) count += isRight(record);
    expect([count % 2000, progress]).toEqual([0, { bytesRead: fastq.length, totalBytes: fastq.length }]);
    for (const { first, second } of new PairedParser([path, path], { threads: 4, onWarning() {} })) {
      count += isRight(first) && isRight(second);
    }
    expect(count).toBe((2 * 2000 * fastq.length) / render(reads, 'fastq').length);
    const output = new MemoryOutput();
    const writer = new FastqWriter(output);
    for (const view of new FastqParser(path, { threads: 2 }).views()) writer.write(view);
    writer.close();
    expect(fastq.equals(output.bytes())).toBe(true);
  });

  test.each([
    ['grows', (file) => appendFileSync(file, fastq)],
    ['is cut', (file) => truncateSync(file, 14 * MEBIBYTE + 5)],
  ])('in a file that %s meanwhile', (_, change) => {
    const file = folder.write('changing', Buffer.concat([fastq, fastq]));
    let pending = change;
    const onProgress = ({ bytesRead }) => {
      if (bytesRead > 6 * MEBIBYTE) pending = void pending?.(file);
    };
    // Only the reader that saw the file shrink can say that it did.
    const withoutMessage = ({ batches, error }) => ({ batches, error: { ...error, message: undefined } });
    const meanwhile = withoutMessage(read(file, { threads: 2, onProgress }));
    expect(meanwhile).toEqual(withoutMessage(read(file, { threads: 1 })));
  });
});

describe.skipIf(!addon)('scanning ahead', () => {
  test.each(['fastq', 'fasta', 'fastq+tags', 'fasta+tags'])(
    'of damaged %s gives the records and error of one thread',
    (format) => {
      const random = seededRandom(5);
      const codes = new Set();
      for (let round = 0; round < ROUNDS; round++) {
        const whole = repeat(render(makeReads(50 + round), format, { width: format === 'fasta' ? 60 : 0 }));
        const file = folder.write('damaged', whole);
        // Damage goes around the end of a chunk, where a guess meets the records before it, or anywhere.
        const ends = [];
        const onProgress = ({ bytesRead }) => ends.push(bytesRead);
        for (const _ of new FastxParser(file, { threads: 2, onProgress }).views());
        const at = random(4) ? ends.at(-3 - random(5)) - 200 : SIZE - random(4 * MEBIBYTE) - 400;
        const damage = mutate(whole.subarray(at, at + 400), random);
        folder.write('damaged', Buffer.concat([whole.subarray(0, at), damage, whole.subarray(at + 400)]));
        const validate = !random(2);
        const expected = withBackend('native', () => read(file, { validate, threads: 1 }));
        codes.add(expected.error?.code);
        const layer = LAYERS[random(LAYERS.length)];
        expect(withBackend(layer, () => read(file, { validate, threads: 2 }))).toEqual(expected);
      }
      expect(codes.size).toBeGreaterThan(1);
    },
    600_000,
  );

  test('survives writes to stale bytes and attempts to transfer them', async () => {
    const source = `
      for (const spoil of [
        (buffer) => new Uint8Array(buffer).fill(10),
        (buffer) => structuredClone(buffer, { transfer: [buffer] }),
        (buffer) => buffer.transfer?.(),
      ]) {
        const parser = new seqlane.FastqParser(${JSON.stringify(path)}, { threads: 2 });
        const first = parser.nextView().headerBytes.buffer;
        const seen = new Set();
        try {
          for (const { headerBytes: { buffer } } of parser.views()) {
            if (buffer === first || seen.has(buffer)) continue;
            seen.add(buffer).forEach(spoil);
            gc();
          }
        } catch (error) {
          if (!(error instanceof seqlane.SeqlaneError) && error.name !== 'DataCloneError') throw error;
        }
        let bases = 0;
        for (const view of new seqlane.FastqParser(${JSON.stringify(path)}, { threads: 2 }).views()) bases += view.length;
        print([seen.size > 0, bases]);
      }`;
    const bases = [...new FastqParser(path)].reduce((sum, { sequence }) => sum + sequence.length, 0);
    expect(await runProgram(source, { backend: 'native' })).toEqual(Array(3).fill([true, bases]));
  });

  test('of many files in one turn of the event loop reuses its memory', async () => {
    const source = `
      for (const count of [50, 150]) {
        for (let file = 0; file < count; file++) {
          for (const _ of new seqlane.FastqParser(${JSON.stringify(path)}, { threads: 2 }).views());
        }
        gc();
        print(process.memoryUsage.rss());
      }`;
    const [before, after] = await runProgram(source, { backend: 'native' });
    expect(after - before).toBeLessThan(100 * MEBIBYTE);
  });
});
