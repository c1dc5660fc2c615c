import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { BACKENDS } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { CLI, seqlane } from './support.js';

const { root, path, write } = temporaryFolder();
const FASTA = '>a\tfirst é \nACGT\nAC\n>empty\n>b\nACGT\n';
const TAGGED =
  '>`0000000060000002005`a\tfirst é \nACGT\nAC\n>`0000000000000000001`empty\n>`0000000040000001005`b\nACGT\n';
const FASTQ = '@a one\nACGTA\n+\n@IIII\n@b\n\n+\n\n';
const temporaries = () => fs.readdirSync(root).filter((name) => name.endsWith('.tmp'));

describe.each(BACKENDS)('seqlane convert (%s)', (backend) => {
  const convert = (args, input) => seqlane(['convert', ...args], { backend, input });
  const converted = (input, ...args) => {
    const { status, stdout, stderr } = convert([...args, '-'], input);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  };

  it('takes FASTA to fastxpp and back, byte for byte', () => {
    expect(converted(FASTA, '--to', 'fastxpp', '--line-width', '4')).toBe(TAGGED);
    expect(converted(TAGGED, '--to', 'fasta', '--line-width', '4')).toBe(FASTA);
  });

  it('takes FASTQ to fastxpp and back, and to FASTA', () => {
    expect(converted(converted(FASTQ, '--to', 'fastxpp'), '--to', 'fastq')).toBe(FASTQ);
    expect(converted(gzipSync(FASTQ), '--to', 'fasta', '-w', '0')).toBe('>a one\nACGTA\n>b\n');
    expect(converted('', '--to', 'fastq')).toBe('');
  });

  it('refuses FASTA to FASTQ', () => {
    const stderr = "seqlane: <stdin>: FASTA can't be converted to FASTQ, as it has no qualities\n";
    expect(convert(['--to', 'fastq', '-'], FASTA)).toEqual({ status: 1, stdout: '', stderr });
  });

  it('mends wrong, damaged and missing tags with --retag, and no other header', () => {
    const wrong = '`0000000090000001010`';
    expect(convert(['--to', 'fasta', '-'], `>${wrong}a\nAC\n`).stderr).toContain('--retag');
    const mended = [wrong, '`00000000x0000 01003`', '`000000002000001003`', '`00000000020000001003`', ''];
    const kept = ['`quoted`', '`12`', '`a name of 19 letter`', '`0000000020000001003'];
    const file = (starts) => starts.map((start) => `>${start}a\nAC\n`).join('');
    const expected = [...mended.map(() => ''), ...kept, mended[1]].map(
      (start) => `\`0000000020000001003\`${start}`,
    );
    expect(converted(file([...mended, ...kept, wrong + mended[1]]), '--retag')).toBe(file(expected));
    expect(converted('@`00000000x0000001003`a\nAC\n+\nII\n', '--retag', '--to', 'fastq')).toBe(
      '@a\nAC\n+\nII\n',
    );
  });

  it('compresses by extension or option, also in place', () => {
    const file = write('reads.gz', FASTQ);
    expect(convert(['--to', 'fastq', '-o', file, file]).status).toBe(0);
    expect(gunzipSync(fs.readFileSync(file)).toString()).toBe(FASTQ);
    convert(['--to', 'fastq', '--compression', 'zstd', '-o', path('reads'), file]);
    expect(fs.readFileSync(path('reads')).toString('hex', 0, 4)).toBe('28b52ffd');
  });

  it('leaves the old file when the input is bad', () => {
    const input = `${FASTQ.repeat(20_000)}@c\nA1\n+\nII\n`;
    const file = write('bad.fq', input);
    const { status, stderr } = convert(['--to', 'fasta', '--validate', '-o', file, file]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('bad.fq:160002: record 40001 (c)')]);
    expect(fs.readFileSync(file, 'utf8') === input).toBe(true);
    expect(temporaries()).toEqual([]);
  });
});

describe('seqlane convert', () => {
  it.each([
    ['-', 'needs --to'],
    ['--to bam -', '--to must be one of'],
    ['-o reads.txt -', 'needs --to'],
    ['--to fasta', 'needs a file'],
    ['--to fasta - -', 'only once'],
    ['--to fastxpp -w 0 -', '--line-width must be a whole number from 1 to 998'],
    ['--to fasta --compression gzip --compression-level 12 -', 'from 0 to 9'],
  ])('takes %s for bad usage', (args, cause) => {
    const { status, stderr } = seqlane(['convert', ...args.split(' ')], { input: '' });
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });

  it('names an output that it cannot write', () => {
    const output = path('missing/out.fa');
    const { status, stderr } = seqlane(['convert', '--to', 'fasta', '-o', output, '-'], { input: FASTA });
    expect([status, stderr]).toEqual([1, `seqlane: ${output}: no such file or directory\n`]);
  });

  it('does not append a file to itself', () => {
    const file = write('loop.fa', FASTA);
    const descriptor = fs.openSync(file, 'a');
    const { status } = seqlane(['convert', '--to', 'fasta', file], { stdio: ['ignore', descriptor, 'pipe'] });
    fs.closeSync(descriptor);
    expect([status, fs.readFileSync(file, 'utf8')]).toEqual([2, FASTA]);
  });

  it.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM', 'SIGKILL'])(
    'leaves the old file on %s',
    async (signal) => {
      const file = write(signal, 'old');
      const child = spawn(process.execPath, [CLI, 'convert', '--to', 'fastq', '-o', file, '-']);
      await new Promise((resolve) => child.stdin.write(FASTQ.repeat(50_000), resolve));
      await vi.waitFor(() => expect(fs.statSync(path(temporaries()[0])).size).toBeGreaterThan(0), 30_000);
      child.kill(signal);
      expect(await once(child, 'exit')).toEqual([null, signal]);
      expect(fs.readFileSync(file, 'utf8')).toBe('old');
      expect(temporaries()).toHaveLength(signal === 'SIGKILL' ? 1 : 0);
    },
  );
});
