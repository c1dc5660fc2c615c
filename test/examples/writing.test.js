import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { BACKENDS } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';

const { path, write } = temporaryFolder();
const fastq = (id, sequence, quality = 'III') => `@${id}\n${sequence}\n+\n${quality}\n`;

describe.each(BACKENDS)('the examples that write (%s)', (backend) => {
  function run(name, ...args) {
    const script = fileURLToPath(new URL(`../../examples/${name}.mjs`, import.meta.url));
    const env = { ...process.env, SEQLANE_BACKEND: backend };
    return spawnSync(process.execPath, [script, ...args], { encoding: 'utf8', env });
  }

  it('filter-reads keeps the good reads', () => {
    const good = fastq('high', 'ACG') + fastq('just', 'ACG', '555');
    const input = write('reads.fq', fastq('one-bad', 'ACG', 'II#') + good + fastq('empty', '', ''));
    expect(run('filter-reads', input, path('good.fq.gz'), '20').stdout).toBe('kept 2 of 4 reads\n');
    expect(gunzipSync(readFileSync(path('good.fq.gz'))).toString()).toBe(good);
  });

  it('pairs interleaves the clean pairs, and writes nothing if mates are out of step', () => {
    const first = write('1.fq.gz', gzipSync(fastq('a/1', 'ACG') + fastq('b/1', 'ACG')));
    const second = write('2.fq', fastq('a/2', 'ANG') + fastq('b/2', 'TTT'));
    expect(run('pairs', first, second, path('both.fq')).stdout).toBe('kept 1 of 2 pairs\n');
    expect(readFileSync(path('both.fq'), 'utf8')).toBe(fastq('b/1', 'ACG') + fastq('b/2', 'TTT'));
    expect(run('pairs', first, write('other.fq', fastq('b/2', 'TTT')), path('none.fq')).status).toBe(1);
    expect(existsSync(path('none.fq'))).toBe(false);
  });
});
