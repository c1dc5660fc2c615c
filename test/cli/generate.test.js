import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { computeNumReadsForSize, generateSyntheticFastqBuffer } from '../../lib/index.js';
import { BACKENDS } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { CLI, seqlane } from './support.js';

const { path } = temporaryFolder();
const generate = (line, options) => seqlane(['generate', ...line.split(' ')], options);

describe('seqlane generate', () => {
  it.each(BACKENDS)('writes what the library makes (%s)', (backend) => {
    const line =
      '-n 2000 --min-length 5 --max-length 300 --min-phred 9 --max-phred 20 --gc-bias .7 --seed 4 --quality-encoding solexa';
    const expected = generateSyntheticFastqBuffer({
      numReads: 2000,
      minLength: 5,
      maxLength: 300,
      minPhred: 9,
      maxPhred: 20,
      gcBias: 0.7,
      seed: 4,
      qualityEncoding: 'solexa',
    }).toString();
    expect(generate(line, { backend })).toEqual({ status: 0, stdout: expected, stderr: '' });
    seqlane(['generate', ...line.split(' '), '-o', path('reads.fq.gz')], { backend });
    expect(gunzipSync(readFileSync(path('reads.fq.gz'))).toString()).toBe(expected);
  });

  it.each([
    ['5000', 5000],
    ['100kB', 100_000],
    ['100K', 102_400],
    ['0.5MiB', 524_288],
  ])('reads the size %s', (size, bytes) => {
    const lines = generate(`--size ${size}`).stdout.split('\n');
    expect((lines.length - 1) / 4).toBe(computeNumReadsForSize(bytes, 150, 150));
  });

  it('streams a read larger than memory, and ends quietly when the pipe closes', async () => {
    const child = spawn(process.execPath, [CLI, 'generate', '-n', '1', '--min-length', '1000000000000']);
    const ending = Promise.all([once(child, 'exit'), text(child.stderr)]);
    const [chunk] = await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(chunk.toString()).toMatch(/^@read_0\n[ACGT]+$/);
    expect(await ending).toEqual([[0, null], '']);
  });

  it.each([
    ['--seed 1', 'either --size or --reads'],
    ['--size 1M --reads 1', 'either --size or --reads'],
    ['--size lots', '--size must be'],
    ['-n 1 --min-length 9 --max-length 8', '--max-length must be'],
    ['-n 1 --gc-bias 50', '--gc-bias must be'],
    ['-n 1 out.fq', '-o out.fq'],
  ])('takes %s for bad usage', (line, cause) => {
    expect(generate(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });
});
