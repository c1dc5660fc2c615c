import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The compiled command line, which `npm test` brings up to date. */
export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Runs `seqlane`. `backend` forces one; the other options are those of `spawnSync`. */
export function seqlane(args, { backend, env, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, ...(backend && { SEQLANE_BACKEND: backend }), ...env },
    ...options,
  });
  // A command that fails early leaves its input unread.
  if (error && error.code !== 'EPIPE') throw error;
  return { status, stdout, stderr };
}
