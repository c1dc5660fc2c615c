import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { listPrebuilds } from '../../scripts/native/prebuilds.mjs';
import { TARGETS } from '../../scripts/native/targets.mjs';
import { inRoot, root, run } from '../../scripts/support/project.mjs';
import {
  emptyFolder,
  NATIVE,
  projectWith,
  runJob,
  shell,
  tarball,
  userEnvironment,
  withoutCompiler,
} from './support.js';

const prebuild = `prebuilds/linux-${process.arch}/seqlane.glibc.node`;

function expectStats(project) {
  writeFileSync(join(project, 'two.fa'), '>a\nACGT\n>b\nGG\n');
  const { stdout } = shell(project, ['npx', '--no', 'seqlane', 'stats', '--tabular', 'two.fa']);
  expect(stdout).toContain('two.fa\tFASTA\tDNA\t2\t6\t');
}

describe('the tarball', () => {
  test('holds the code, the types, the prebuild and the licences, and nothing of the workshop', () => {
    const files = run('tar', ['-tzf', tarball])
      .replaceAll(/^package\//gm, '')
      .split('\n');
    const needed = [
      'dist/index.js',
      'dist/cli.js',
      'dist/index.d.ts',
      prebuild,
      'LICENSE',
      'THIRD-PARTY-NOTICES.md',
    ];
    expect(files).toEqual(expect.arrayContaining(needed));
    expect(
      files.filter((file) => /^(binding\.gyp|build|test|bench|lib|native\/fuzz)|stamp$/.test(file)),
    ).toEqual([]);
  });

  test('is under 10 MB, and would be with every prebuild', () => {
    const prebuilds = listPrebuilds();
    const largest = Math.max(...prebuilds.map((path) => gzipSync(readFileSync(path)).length));
    expect(statSync(tarball).size + (TARGETS.length - prebuilds.length) * largest).toBeLessThan(10_000_000);
  });

  test.each([
    ['publint', 'run', '--strict'],
    ['attw', '--no-definitely-typed'],
  ])('passes %s', (tool, ...flags) => {
    shell(root, [inRoot('node_modules/.bin', tool), ...flags, tarball], userEnvironment);
  });
});

describe('installed with no compiler', () => {
  let project;
  beforeAll(() => {
    project = projectWith([tarball]);
  });

  test('runs no install script, from the tarball or from a lock file', () => {
    expect(readFileSync(join(project, 'package-lock.json'), 'utf8')).not.toContain('hasInstallScript');
    const { stdout, stderr } = shell(project, [
      'npm',
      'ci',
      '--foreground-scripts',
      '--no-audit',
      '--prefer-offline',
    ]);
    expect(stdout + stderr).not.toMatch(/gyp|^> /m);
  });

  test('prints no warning as it is installed', () => {
    const folder = emptyFolder();
    writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
    // An outer `npm run --silent` would hand its log level down, and hide every warning.
    const flags = ['--no-audit', '--prefer-offline', '--loglevel=notice'];
    const { stdout, stderr } = shell(folder, ['npm', 'install', ...flags, tarball]);
    expect(stdout).toMatch(/^added \d+ packages/m);
    expect(stdout + stderr).not.toMatch(/warn/i);
  });

  test.each(['native', 'fallback'])(
    'handles paths, standard streams and pipes on the %s back end',
    (name) => {
      expect(
        runJob(project, ['node', 'system.mjs'], { ...userEnvironment, SEQLANE_BACKEND: name }),
      ).toMatchObject({ name });
    },
  );

  test('runs natively, with the codecs', () => {
    expect(runJob(project)).toMatchObject(NATIVE);
    expectStats(project);
  });

  test('runs in workers', () => {
    expect(runJob(project, ['node', 'workers.mjs'])).toMatchObject(NATIVE);
  });

  test('gives the same classes to require and import, with no warning', () => {
    const { stdout, stderr } = shell(project, ['node', 'both.cjs']);
    const same = expect.arrayContaining(['FastqParser', 'ParseError']);
    expect({ ...JSON.parse(stdout), stderr }).toEqual({ same, different: [], stderr: '' });
  });
});

describe('installed without its prebuilds', () => {
  let project;
  beforeAll(() => {
    project = projectWith([tarball]);
    rmSync(join(project, 'node_modules/seqlane/prebuilds'), { recursive: true });
  });

  test('runs on the fallback, and says why', () => {
    expect(runJob(project)).toMatchObject({
      name: 'fallback',
      reason: expect.stringContaining('no prebuilt addon'),
    });
    expectStats(project);
  });

  // Without the codecs, as no other build covers that.
  test('is built from source by the command that the reason and the manual give', () => {
    const command = runJob(project).reason.split('to build one: ')[1];
    expect(readFileSync(inRoot('docs/platforms.md'), 'utf8')).toContain(command);
    expect(() => shell(project, command.split(' '), withoutCompiler)).toThrow(/no working C\+\+17 compiler/);
    const PATH = userEnvironment.PATH.split(':')
      .filter((folder) => !folder.startsWith(root))
      .join(':');
    shell(project, command.split(' '), {
      ...userEnvironment,
      PATH,
      SEQLANE_CODECS: 'none',
      SEQLANE_WERROR: '1',
    });
    expect(runJob(project)).toMatchObject({ name: 'native', codecs: [] });
    expect(existsSync(join(project, 'node_modules/seqlane/binding.gyp'))).toBe(false);
  });
});
