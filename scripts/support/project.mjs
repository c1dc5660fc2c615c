// Where the project is, and how its scripts talk and run programs. Nothing here needs node_modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds package.json. */
export const root = dirname(dirname(dirname(fileURLToPath(import.meta.url))));

/** The absolute form of a path in the project. */
export const inRoot = (...parts) => join(root, ...parts);

/** The parsed content of a JSON file, or undefined if there is none. */
export const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined);

/** Reports progress on stderr, as stdout belongs to the job's data. */
export function say(message) {
  process.stderr.write(`seqlane: ${message}\n`);
}

/** Runs a program and returns its stdout. All that it printed is shown only in the error, if it fails. */
export function run(program, args, options = {}) {
  const result = spawnSync(program, args, {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
    env: { ...process.env, ...options.env },
  });
  if (result.status === 0) return result.stdout;
  if (result.error?.code === 'ENOENT') throw new Error(`${program} was not found`);
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}${result.error?.message ?? ''}`;
  throw new Error(`${[program, ...args].join(' ')} failed\n${output.slice(-8000)}`.trim());
}

/** Whether a program is there and succeeds. */
export function succeeds(program, args, options) {
  return spawnSync(program, args, { stdio: ['pipe', 'ignore', 'ignore'], ...options }).status === 0;
}

/** Runs npm: the one that started this script, if one did. */
export function npm(args, options) {
  const script = process.env.npm_execpath;
  if (script?.endsWith('npm-cli.js')) return run(process.execPath, [script, ...args], options);
  return run('npm', args, { shell: process.platform === 'win32', ...options });
}

/** Gives the terminal to a Node script, then ends as it ended. */
export function handOver(args, options) {
  const { status, signal } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit', ...options });
  if (signal) process.kill(process.pid, signal);
  process.exit(status ?? 1);
}

/** Runs a script's body, and reports a failure without a stack trace. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    say(error.message);
    process.exitCode = 1;
  }
}
