import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

export const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;

const PRELUDE = `
  import * as fs from 'node:fs';
  import * as seqlane from ${JSON.stringify(LIBRARY)};
  const print = (value) => fs.writeSync(1, JSON.stringify(value) + '\\n');
  const held = () => ['fd', 'task'].map((kind) => fs.readdirSync('/proc/self/' + kind).length);
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
`;

/**
 * Runs a module that has `seqlane`, `fs`, `print`, `pause` and, on Linux, `held` (descriptors and threads).
 * Its standard input gets `input` and then stays open and silent. Gives what it printed, once it has ended by itself.
 */
export async function runProgram(source, { backend, input = '', flags = [] }) {
  const child = spawn(
    process.execPath,
    ['--expose-gc', ...flags, '--input-type=module', '-e', PRELUDE + source],
    {
      env: { ...process.env, SEQLANE_BACKEND: backend, SEQLANE_SIMD: '' },
      timeout: 100_000,
      killSignal: 'SIGKILL',
    },
  );
  child.stdin.on('error', () => {});
  child.stdin.write(input);
  const [output, errors, [status, signal]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  child.stdin.destroy();
  if (status !== 0 || errors) throw new Error(`the program ended with ${status ?? signal}: ${errors}`);
  return output
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
