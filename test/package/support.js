import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { inRoot, run } from '../../scripts/support/project.mjs';

export const tarball = inject('tarball');
export const emptyFolder = () => mkdtempSync(join(inject('scratch'), 'project-'));

/** A user's environment: without what npm, vitest and CI have set for this run. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_local_prefix)|SEQLANE_|VITEST|INIT_CWD$|NODE_PATH$|CI$)/.test(
        name,
      ),
  ),
);

/** The same on a machine that has Node, npm, git and the shell tools that those call, and nothing else. */
export const withoutCompiler = (() => {
  const PATH = emptyFolder();
  for (const name of ['node', 'npm', 'npx', 'git', 'sh', 'sed', 'basename', 'uname']) {
    symlinkSync(run('sh', ['-c', `command -v ${name}`]).trim(), join(PATH, name));
  }
  return { ...userEnvironment, PATH, CC: '', CXX: '' };
})();

/** Runs a command that must succeed, and returns `{ stdout, stderr }`. */
export function shell(cwd, [program, ...args], env = withoutCompiler) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 500_000,
  });
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}${error ?? ''}`).toBe(0);
  return { stdout, stderr };
}

/** A new project that holds the programs in consumer/, with `specs` installed. */
export function projectWith(specs, env) {
  const project = emptyFolder();
  cpSync(inRoot('test/package/consumer'), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
  shell(project, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specs], env);
  return project;
}

/** Runs consumer/job.mjs, or a bundle of it, checks its results, and returns its `backendInfo()`. */
export function runJob(project, command = ['node', 'job.mjs'], env = withoutCompiler) {
  const { stdout, stderr } = shell(project, command, env);
  const { backend, bases, cut } = JSON.parse(stdout);
  expect(stderr).toBe('');
  const whole = { views: 3_000_000, stream: 3_000_000 };
  expect(bases).toEqual({
    'reads.fq': whole,
    'reads.fq.gz': whole,
    'reads.fq.zst': whole,
    'zlib.fq.gz': whole,
    zstd: 1000,
  });
  expect(cut).toBe('a SeqlaneError');
  return backend;
}

export const NATIVE = { name: 'native', codecs: ['gzip', 'bgzf', 'zstd'], reason: null };
