// The harness must be right. Nothing here looks at how long anything took.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runSuite } from '../../bench/harness/suite.mjs';
import { judge, metric, timeOver, timesAsFast } from '../../bench/harness/targets.mjs';
import { InputStore } from '../../bench/inputs/store.mjs';
import { job } from '../../bench/suites/contenders.mjs';
import { SUITES } from '../../bench/suites/index.mjs';
import { temporaryFolder } from '../support/inputs.js';

const RUN = fileURLToPath(new URL('../../bench/run.mjs', import.meta.url));
const folder = temporaryFolder();
const store = new InputStore({ folder: folder.path('data'), size: 2000, synthetic: true, log() {} });

test('targets are met or missed by their figures', () => {
  const contenders = [
    { name: 'a', medians: { seconds: 1, peak: 90 } },
    { name: 'b', medians: { seconds: 4 } },
    { name: 'c' },
  ];
  const verdicts = [
    timeOver('b', 'a', 4),
    timeOver('b', 'a', 3.9),
    timesAsFast('a', 'b', 4),
    timesAsFast('a', 'b', 4.1),
    metric('a', 'peak', 80),
    timesAsFast('a', 'b'),
    timesAsFast('a', 'c', 1),
  ].map((target) => judge(target, contenders).verdict);
  expect(verdicts).toEqual(['met', 'missed', 'met', 'missed', 'missed', undefined, 'not measured']);
});

test.each(SUITES)('suite $name refers only to its own contenders', ({ contenders, baseline, targets }) => {
  const named = [baseline, ...targets.flatMap(({ name, other }) => [name, other])].filter(Boolean);
  expect(contenders.map(({ name }) => name)).toEqual(expect.arrayContaining(named));
});

test.each(['gzip', 'BGZF'])('a %s input holds the plain one', (encoding) => {
  const read = (request) => readFileSync(store.get({ sample: 'reads', megabytes: 5, ...request }).path);
  expect(gunzipSync(read({ encoding })).equals(read({}))).toBe(true);
});

test('a contender with a wrong count fails, and gets no figure', () => {
  const contenders = [job('right', 'files.readlineFastq'), job('wrong', 'files.readlineFasta')];
  const suite = {
    input: { sample: 'reads', megabytes: 1 },
    contenders,
    targets: [timeOver('wrong', 'right', 9)],
  };
  expect(runSuite(suite, store, { rounds: 1 })).toMatchObject({
    contenders: [{ runs: [{}] }, { failed: 'disagrees: records is 0, not 10000' }],
    targets: [{ verdict: 'not measured' }],
  });
});

test('a run writes its tables, measurements and chart, and names what it skipped', () => {
  const options = ['--only', 'views,seqkit', '--size', '1', '--rounds', '2', '--synthetic', '--data', 'data'];
  const outputs = ['--markdown', 'out.md', '--json', 'out.json', '--chart', 'out.svg'];
  const { status, stdout, stderr } = spawnSync(process.execPath, [RUN, 'fastq', ...options, ...outputs], {
    cwd: folder.root,
    encoding: 'utf8',
    env: { ...process.env, PATH: folder.root },
  });
  const read = (name) => readFileSync(folder.path(name), 'utf8');
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('synthetic (in place of Illimina1.8.fq.gz)');
  expect(stdout).toContain('seqkit: skipped');
  expect(stdout).toMatch(/\| views +\| time over floor +\| +[\d.]+ \| +at most 1.6 \| +(met|missed) \|/);
  expect(read('out.md').trim()).toBe(stdout.trim());
  const ran = JSON.parse(read('out.json')).suites[0].contenders.map(({ name, runs }) => [name, runs?.length]);
  expect(Object.fromEntries(ran)).toEqual({ floor: 2, views: 2 });
  expect(read('out.svg')).toContain('seqlane views, one thread');
});
