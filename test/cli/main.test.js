import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { progressLine } from '../../lib/cli/progress.js';
import { BACKENDS } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { CLI, seqlane } from './support.js';

const folder = temporaryFolder();
const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));

test('help and the version go to standard output', () => {
  expect(seqlane(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(seqlane(['--help'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^ {2}stats /m) });
  expect(seqlane(['help', 'stats']).stdout).toContain('-j, --threads N');
});

test.each(['stats', 'validate', 'convert', 'generate', 'faidx', 'info'])(
  'the manual has every option of %s',
  (command) => {
    const manual = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8');
    const optionsIn = (text) => text.match(/--[a-z-]+/g);
    expect(optionsIn(manual)).toEqual(expect.arrayContaining(optionsIn(seqlane([command, '--help']).stdout)));
  },
);

test.each(BACKENDS)('info names the %s back end', (backend) => {
  const reason = backend === 'native' ? null : 'SEQLANE_BACKEND=fallback is set';
  expect(JSON.parse(seqlane(['info', '--json'], { backend }).stdout)).toMatchObject({
    version,
    backend,
    reason,
  });
  expect(seqlane(['info'], { backend }).stdout).toMatch(new RegExp(`^backend +${backend}$`, 'm'));
});

test.each([
  [[], 'a command is needed'],
  [['constructor'], "unknown command 'constructor'"],
  [['info', 'x'], 'takes no operand'],
  [['stats'], 'needs a file'],
  [['stats', '--nope', 'x'], 'unknown option --nope'],
  [['stats', 'x', '--shard'], 'argument missing'],
  [['stats', '--json', '--tabular', 'x'], 'not both'],
  [['stats', '--shard', '4/4', 'x'], 'I from 0 to N - 1'],
  [['stats', '--shard', '0/2', '-'], "can't be split"],
  [['stats', '--merge', '--shard', '0/2', 'x'], 'does not go with --merge'],
  [['stats', '--threads', '0', 'x'], '--threads must be a whole number from 1 to 256'],
  [['stats', '--threads', 'two', 'x'], "not 'two'"],
  [['stats', '--quality-encoding', 'phred', 'x'], 'must be one of sanger'],
  [['stats', '-', '-'], 'only once'],
  [['validate'], 'needs a file'],
  [['validate', '--paired', 'a', 'b', 'c'], 'two files for each pair'],
])('%j is bad usage', (args, message) => {
  const { status, stdout, stderr } = seqlane(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^seqlane: .*\nUsage: seqlane /);
});

test.each([
  [['stats', 'absent.fq'], {}, 'absent.fq: no such file or directory'],
  [['stats', '.'], {}, '. is a directory, not a file'],
  [['info'], { backend: 'quick' }, 'SEQLANE_BACKEND must be native or fallback, not quick'],
])('%j fails in one line', (args, options, message) => {
  const result = seqlane(args, { cwd: folder.root, ...options });
  expect(result).toEqual({ status: 1, stdout: '', stderr: `seqlane: ${message}\n` });
});

test.skipIf(!existsSync('/dev/full'))('a full disk is an error (needs /dev/full)', () => {
  const full = openSync('/dev/full', 'w');
  const result = seqlane(['info'], { stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect(result).toMatchObject({ status: 1, stderr: 'seqlane: no space left on device\n' });
});

test('a warning goes to standard error, and the work goes on', () => {
  // One BGZF block that holds ">a\nAC\n", without the end block.
  const input = Buffer.from(
    '1f8b08040000000000ff0600424302002400010600f9ff3e610a41430ac86b840e06000000',
    'hex',
  );
  expect(seqlane(['stats', '-'], { input })).toEqual({
    status: 0,
    stdout: expect.stringContaining('FASTA'),
    stderr: expect.stringMatching(/^seqlane: warning: <stdin>: .*\n$/),
  });
});

test('a closed pipe ends it quietly', async () => {
  const child = spawn(process.execPath, [CLI, 'stats', '-']);
  await once(child.stdout.destroy(), 'close');
  child.stdin.end('>a\nACGT\n');
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});

test('the progress line fits the terminal', () => {
  const progress = { bytesRead: 5e8, totalBytes: 2e9 };
  expect(progressLine('a.fq', progress, 2, 80)).toBe(
    'a.fq [#####---------------]  25%  500.0 MB  250.0 MB/s  0:06 left',
  );
  expect(progressLine('a.fq', progress, 1234, 80)).toMatch(/ 1:01:42 left$/);
  expect(progressLine('a.fq', { ...progress, bytesRead: 0 }, 1, 80)).toMatch(/ 0 B\/s$/);
  expect(progressLine('<stdin>', { bytesRead: 900 }, 1, 80)).toBe('<stdin> 900 B  900 B/s');
  expect(progressLine(`${'folder/'.repeat(20)}a.fq`, progress, 2, 80)).toMatch(/^\.\.\..*a\.fq \[.*left$/);
  for (const columns of [10, 52, 80]) {
    expect(progressLine('x'.repeat(99), progress, 2, columns).length).toBeLessThan(columns);
  }
});

const hasScript = process.platform === 'linux' && !spawnSync('script', ['--version']).error;

test.skipIf(!hasScript)('a bar is drawn and erased on a terminal only (needs script)', () => {
  // Each look at the clock finds it a second later, so the bar is due however fast the file is read.
  const clock = folder.write('clock.cjs', 'let now = 0; Date.now = () => (now += 1000);');
  const command = `'${process.execPath}' -r '${clock}' '${CLI}' stats '${folder.write('a.fa', '>a\nAC\n')}'`;
  const options = { encoding: 'utf8', env: { ...process.env, TERM: 'xterm' } };
  const pieces = spawnSync('script', ['-qec', command, '/dev/null'], options).stdout.split('\r\x1b[K');
  expect(pieces.at(-2)).toMatch(/\[#{20}\] 100%/);
  expect(pieces.at(-1)).toMatch(/^file +format/);
  expect(spawnSync('sh', ['-c', command], options)).toMatchObject({ status: 0, stderr: '' });
});
