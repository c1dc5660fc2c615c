import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import {
  FastaWriter,
  FastqParser,
  FastqWriter,
  FastxParser,
  FastxppWriter,
  MemoryOutput,
  SplitWriter,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { caseFolder, failing, thrownBy, works } from './places.js';
import { read, readLists, written } from './support.js';

const place = caseFolder();
const WRITERS = { fastq: FastqWriter, fasta: FastaWriter, fastxpp: FastxppWriter };
const MEBIBYTE = 2 ** 20;
const READ = read('a', 'ACGT', 'IIII');
const READS = Array.from({ length: 6000 }, (_, index) =>
  read(`r${index}`, 'ACGT'.repeat(index % 90), 'FI#,'.repeat(index % 90)),
);
const TEXT = written(FastqWriter, READS);
const recordsIn = (input) => [...new FastxParser(input, { onWarning: expect.unreachable })];

describeBackends('SplitWriter', () => {
  it('gives each key the bytes that a writer of its own would', () => {
    const keys = fc.array(fc.nat(3), { minLength: 8, maxLength: 8 });
    const check = (records, keyAt, format, asViews) => {
      const outputs = Array.from({ length: 4 }, () => new MemoryOutput());
      const writer = new SplitWriter((key) => outputs[key], { format, maxMemory: MEBIBYTE });
      let index = 0;
      for (const record of asViews ? new FastqParser(written(FastqWriter, records)).views() : records) {
        expect(thrownBy(() => writer.write(keyAt[7 - index], { ...READ, id: 'a b' })).code).toBe(
          'INVALID_HEADER',
        );
        writer.write(keyAt[index++], record);
      }
      writer.close();
      for (const key of new Set(keyAt.slice(0, records.length))) {
        const expected = written(
          WRITERS[format],
          records.filter((_, at) => keyAt[at] === key),
        );
        expect(outputs[key].bytes().equals(expected)).toBe(true);
      }
    };
    fc.assert(fc.property(readLists, keys, fc.constantFrom(...Object.keys(WRITERS)), fc.boolean(), check), {
      numRuns: 60,
      seed: 15,
    });
  });

  it('keeps the order in more files than its memory has pages, in every compression', () => {
    const keyOf = (index) => (index % 2 ? index % 5 : (index / 2) % 200);
    const nameOf = (key) => `${key}.fq${['', '.gz', '.zst'][key % 3]}`;
    const writer = new SplitWriter((key) => place.path(nameOf(key)), { maxMemory: MEBIBYTE, onWarning() {} });
    let index = 0;
    for (const view of new FastqParser(TEXT).views()) writer.write(keyOf(index++), view);
    const stored = place.names().reduce((sum, name) => sum + fs.statSync(place.path(name)).size, 0);
    expect(stored).toBeGreaterThan(TEXT.length / 8);
    expect(place.names().filter((name) => !name.startsWith('.'))).toEqual([]);
    writer.close();
    expect(place.names()).toHaveLength(200);
    for (let key = 0; key < 200; key++) {
      const expected = READS.filter((_, at) => keyOf(at) === key);
      expect(JSON.stringify(recordsIn(place.path(nameOf(key))))).toBe(JSON.stringify(expected));
    }
    if (works('bgzip', '--version')) execFileSync('bgzip', ['-t', place.path('1.fq.gz')]);
    if (works('zstd', '--version')) execFileSync('zstd', ['-tq', place.path('2.fq.zst')]);
  });

  it('makes a valid file for a key that gets no reads', () => {
    const writer = new SplitWriter(place.path, { onWarning() {} });
    for (const name of ['a', 'b.gz', 'c.zst']) writer.writeChunk(name, new Uint8Array());
    writer.close();
    expect(
      place.names().map((name) => [fs.statSync(place.path(name)).size > 0, recordsIn(place.path(name))]),
    ).toEqual([
      [false, []],
      [true, []],
      [true, []],
    ]);
  });

  it.each([
    ['writeSync', 3],
    ['writeSync', 40],
    ['renameSync', 4],
  ])('leaves the folder as it was when %s fails at call %i', (call, count) => {
    place.put('0.gz', 'old');
    const writer = new SplitWriter((key) => place.path(`${key}.gz`), { threads: 1 });
    let calls = 0;
    failing(call, 'ENOSPC', () => ++calls === count);
    const error = thrownBy(() => {
      let index = 0;
      for (const view of new FastqParser(TEXT).views()) writer.write(index++ % 5, view);
      writer.close();
    });
    expect(error.message).toMatch(/^ENOSPC: refused, write '.*\d\.gz'$/);
    expect(place.names().map(place.text)).toEqual(['old']);
    expect(thrownBy(() => writer.write(0, READ))).toBe(error);
  });
});

describe('SplitWriter', () => {
  it('asks once for each key, and lets keys with one path share the file', () => {
    const pathOf = vi.fn((key) => (key === 'x' ? place.path('out') : `${place.folder}/./out`));
    const writer = new SplitWriter(pathOf);
    for (const [index, key] of [...'xyxzy'].entries()) writer.write(key, READS[index]);
    writer.close();
    expect(pathOf.mock.calls).toEqual([['x'], ['y'], ['z']]);
    expect(recordsIn(place.path('out'))).toEqual(READS.slice(0, 5));
  });

  it('stays usable when pathOf throws, and fails for good when a file cannot be opened', () => {
    const writer = new SplitWriter((key) => place.path(key.toLowerCase()));
    expect(() => writer.write(7, READ)).toThrow(TypeError);
    expect(() => writer.write(Buffer.from('a'), READ)).toThrow('bytes must be made a string');
    writer.write('a', READ);
    expect(() => writer.write('missing/b', READ)).toThrow('ENOENT');
    expect(() => writer.close()).toThrow('ENOENT');
    expect(place.names()).toEqual([]);
  });

  it('checks its arguments at the start', () => {
    expect(() => new SplitWriter('out')).toThrow(TypeError);
    for (const options of [{ format: 'bed' }, { maxMemory: 1000 }, { compression: 'xz' }]) {
      expect(() => new SplitWriter(String, options)).toThrow(RangeError);
    }
  });

  it.skipIf(process.platform === 'win32')(
    'writes more files than it may open, and keeps no input alive through its keys',
    () => {
      const [heap] = place.run(
        `const writer = new seqlane.SplitWriter((key) => key + '.gz');
       for (let index = 0; index < 300; index++) {
         writer.write(('a_long_sample_name_' + index).padEnd(2 ** 18, '_').slice(0, 24), { id: 'a', sequence: 'A', quality: 'I' });
       }
       gc();
       print(process.memoryUsage().heapUsed);
       writer.close();`,
        { backend: '', flags: ['--expose-gc'], under: ['sh', '-c', 'ulimit -n 40 && exec "$@"', 'sh'] },
      );
      expect(heap).toBeLessThan(30 * MEBIBYTE);
      expect(place.names()).toHaveLength(300);
    },
  );
});
