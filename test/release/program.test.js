// test/package/release.test.js compiles the same program against the packed types.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { BACKENDS } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { LIBRARY } from '../support/processes.js';

const folder = temporaryFolder();

test.each(BACKENDS)('a program written against dffffa8 runs (%s)', (backend) => {
  const entryPoints = [fileURLToPath(new URL('program.ts', import.meta.url))];
  const [{ text }] = buildSync({ entryPoints, target: 'node20', format: 'esm', write: false }).outputFiles;
  const program = folder.write('program.mjs', text.replace('"seqlane"', JSON.stringify(LIBRARY)));
  const env = { ...process.env, SEQLANE_BACKEND: backend };
  const result = spawnSync(process.execPath, [program], { cwd: folder.root, env, encoding: 'utf8' });
  expect([result.stderr, result.stdout, result.status]).toEqual(['', `${backend}\n`, 0]);
});
