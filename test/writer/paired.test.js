import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import {
  FastaWriter,
  FastqWriter,
  FastxParser,
  FastxppWriter,
  MemoryOutput,
  PairedParser,
  PairedWriter,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { caseFolder, failing, thrownBy, withMounts } from './places.js';
import { read, written } from './support.js';

const place = caseFolder();
const side = (number, length) =>
  Array.from({ length: 1500 }, (_, index) =>
    read(`r${index}`, 'ACGT'[index % 4].repeat(length), 'I'.repeat(length), `${number}:N`),
  );
const FIRST = side(1, 100);
const SECOND = side(2, 30);
const TEXTS = [written(FastqWriter, FIRST), written(FastqWriter, SECOND)];
const PAIR = { first: FIRST[0], second: SECOND[0] };
const WRITERS = { fastq: FastqWriter, fasta: FastaWriter, fastxpp: FastxppWriter };

describeBackends('PairedWriter', (backend) => {
  it.each(Object.keys(WRITERS))('writes %s to two files, or interleaved to one', (format) => {
    const memory = new MemoryOutput();
    const apart = new PairedWriter([place.path('1.gz'), place.path('2')], { format });
    const together = new PairedWriter(memory, { format });
    for (const pair of new PairedParser(TEXTS).views()) {
      apart.write(pair);
      together.write([pair.first, pair.second.toRecord()]);
    }
    expect(place.names().filter((name) => !name.startsWith('.'))).toEqual([]);
    apart.close();
    together.close();
    const expected = (records) => String(written(WRITERS[format], records));
    expect(String(gunzipSync(fs.readFileSync(place.path('1.gz'))))).toBe(expected(FIRST));
    expect(place.text('2')).toBe(expected(SECOND));
    expect(String(memory)).toBe(expected(FIRST.flatMap((first, index) => [first, SECOND[index]])));
  });

  it.each([1, 2])('takes both mates or neither, for %i outputs', (count) => {
    const outputs = [new MemoryOutput(), new MemoryOutput()].slice(0, count);
    const writer = new PairedWriter(count === 1 ? outputs[0] : outputs);
    const bad = { ...SECOND[0], quality: 'I' };
    for (const pair of [{ ...PAIR, second: bad }, [bad, PAIR.second]]) {
      expect(thrownBy(() => writer.write(pair)).code).toBe('LENGTH_MISMATCH');
    }
    for (const pair of [
      PAIR.first,
      [PAIR.first],
      [PAIR.first, PAIR.first, PAIR.first],
      { first: PAIR.first },
      null,
    ]) {
      expect(() => writer.write(pair)).toThrow(TypeError);
    }
    writer.write(PAIR);
    writer.close();
    expect(outputs.join('')).toBe(String(written(FastqWriter, [PAIR.first, PAIR.second])));
  });

  it('makes valid files of no pairs', () => {
    const paths = [place.path('1.gz'), place.path('2.zst')];
    new PairedWriter(paths, { onWarning() {} }).close();
    for (const path of paths) {
      expect(fs.statSync(path).size).toBeGreaterThan(0);
      expect([...new FastxParser(path, { onWarning: expect.unreachable })]).toEqual([]);
    }
  });

  it('leaves neither file when the disk of the second is full', ({ skip }) => {
    const printed = place.run(
      `const writer = new seqlane.PairedWriter(['1', 'disk/2']);
       const mate = { id: 'a', sequence: 'A'.repeat(40000), quality: 'I'.repeat(40000) };
       writer.write([mate, mate]);
       try { writer.close(); } catch (error) { print(error.message); }
       print([fs.readdirSync('.'), fs.readdirSync('disk')]);`,
      { backend, under: withMounts(skip, 'mkdir disk && mount -t tmpfs -o size=16k none disk') },
    );
    expect(printed).toEqual([expect.stringMatching(/^ENOSPC.*'disk\/2'$/), [['disk'], []]]);
  });
});

describe('PairedWriter', () => {
  it('refuses two names of one output', () => {
    const path = place.path('out');
    const memory = new MemoryOutput();
    const twins = [
      [path, path],
      [pathToFileURL(path), `${place.folder}/./out`],
      [1, 1],
      [memory, memory],
    ];
    if (process.platform !== 'win32') {
      fs.symlinkSync(place.folder, `${place.folder}-link`);
      twins.push([path, `${place.folder}-link/out`], [1, '/dev/stdout']);
    }
    for (const outputs of twins) expect(thrownBy(() => new PairedWriter(outputs)).code).toBe('SAME_OUTPUT');
    expect(place.names()).toEqual([]);
  });

  it('takes names that differ in case for one where the folder does', () => {
    const paths = [place.path('out'), place.path('OUT')];
    const answer = vi.spyOn(fs, 'existsSync').mockReturnValue(true);
    expect(thrownBy(() => new PairedWriter(paths)).code).toBe('SAME_OUTPUT');
    answer.mockReturnValue(false);
    new PairedWriter(paths).abort();
    expect(place.names()).toEqual([]);
  });

  it('finds out at the latest on close that two names are one file', () => {
    const old = '@old\nA\n+\nI\n';
    fs.linkSync(place.put('1', old), place.path('2'));
    const writer = new PairedWriter([place.path('1'), place.path('2')], { append: true });
    writer.write(PAIR);
    expect(thrownBy(() => writer.close()).code).toBe('SAME_OUTPUT');
    expect(place.names().map(place.text)).toEqual([old, old]);
  });

  it('leaves nothing when the second output cannot be opened', () => {
    expect(() => new PairedWriter([place.path('1'), place.path('missing/2')])).toThrow('ENOENT');
    expect(() => new PairedWriter([place.path('1'), place.path('2.gz')], { compressionLevel: 99 })).toThrow(
      RangeError,
    );
    expect(() => new PairedWriter([place.path('1')])).toThrow(TypeError);
    expect(place.names()).toEqual([]);
  });

  it.each(['new', 'replaced', 'moved', 'appended'])(
    'takes back a %s first file when the second cannot appear',
    (state) => {
      if (state !== 'new') place.put('1', '@old\nA\n+\nI\n');
      const writer = new PairedWriter([place.path('1'), place.path('2')], { append: state === 'appended' });
      writer.write(PAIR);
      if (state === 'moved') failing('linkSync', 'EPERM');
      failing('renameSync', 'ENOSPC', (_, to) => to === place.path('2'));
      const error = thrownBy(() => writer.close());
      expect(error.message).toBe(`ENOSPC: refused, write '${place.path('2')}'`);
      expect(place.names().map(place.text)).toEqual(state === 'new' ? [] : ['@old\nA\n+\nI\n']);
      expect(thrownBy(() => writer.close())).toBe(error);
    },
  );
});

describe.skipIf(process.platform === 'win32')('PairedWriter on two named pipes', () => {
  const COUNT = 6000;
  /** The first mates are far longer, so the second pipe's buffer fills long after the first pipe is full. */
  const writing = (outputs, options) => `
    const writer = new seqlane.PairedWriter(${outputs}, ${JSON.stringify(options)});
    for (let index = 0; index < ${COUNT}; index++) {
      writer.write([300, 2].map((length) => ({ id: 'r' + index, sequence: 'A'.repeat(length), quality: 'I'.repeat(length) })));
    }
    writer.close();`;
  /** Opens the pipes one after the other, and takes a record of each in turn, with no reading ahead. */
  const reading = (names) => `
    const fs = require('fs');
    const pipes = ${JSON.stringify(names)}.map((name) => [fs.openSync(name, 'r'), name === '1' ? 300 : 2]);
    const bytes = Buffer.alloc(1000);
    for (let index = 0; index < ${COUNT}; index++) {
      for (const [pipe, length] of pipes) {
        const record = '@r' + index + '\\n' + 'A'.repeat(length) + '\\n+\\n' + 'I'.repeat(length) + '\\n';
        for (let at = 0; at < record.length; ) at += fs.readSync(pipe, bytes, at, record.length - at) || process.exit(1);
        if (bytes.latin1Slice(0, record.length) !== record) process.exit(2);
      }
    }`;

  function run(reader, writer) {
    execFileSync('mkfifo', [place.path('1'), place.path('2')]);
    return place.run(
      `const { spawn } = await import('node:child_process');
       const reader = spawn(process.execPath, ['-e', ${JSON.stringify(reader)}], { timeout: 100000 });
       reader.on('exit', print);
       ${writer}`,
      { backend: '' },
    );
  }

  it.each([[['1', '2']], [['2', '1']]])('serves a reader that takes them in step, and opens %j', (names) => {
    expect(run(reading(names), writing(`['1', '2']`, {}))).toEqual([0]);
  });

  it.skipIf(process.platform !== 'linux')('does so through descriptors that block', () => {
    expect(run(reading(['1', '2']), writing(`['1', '2'].map((name) => fs.openSync(name, 'w'))`, {}))).toEqual(
      [0],
    );
  });

  it('ends each when it is through, also compressed', () => {
    const reader = `const [second, first] = ['2', '1'].map((name) => require('zlib').gunzipSync(require('fs').readFileSync(name)));
      process.exit(first.length - second.length === ${COUNT} * 596 ? 0 : 1);`;
    expect(run(reader, writing(`['1', '2']`, { compression: 'gzip' }))).toEqual([0]);
  });

  it('gives up past maxMemory when only one is read', () => {
    execFileSync('mkfifo', [place.path('1'), place.path('2')]);
    vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
    const writer = new PairedWriter([place.path('1'), place.path('2')], { maxMemory: 2 ** 20 });
    const long = read('a', 'A'.repeat(2 ** 20), 'I'.repeat(2 ** 20));
    const error = thrownBy(() => writer.write([long, PAIR.second]));
    expect(error).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(place.path('1')),
    });
  });
});
