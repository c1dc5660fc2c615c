import { spawnSync } from 'node:child_process';
import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { eachChunk } from '../jobs/files.mjs';
import { findTool } from '../peers/tools.mjs';
import { treeOf } from './commits.mjs';

function execute([program, ...args], env, stdout = 'pipe') {
  const start = performance.now();
  const result = spawnSync(program, args, {
    encoding: 'utf8',
    stdio: ['pipe', stdout, 'pipe'],
    env: { ...process.env, ...env },
  });
  const seconds = (performance.now() - start) / 1000;
  if (result.status === 0) return { ...result, seconds };
  throw new Error(
    result.error?.message ?? `ended with ${result.signal ?? result.status}: ${result.stderr.trim()}`,
  );
}

function runJob(contender, paths, output, store) {
  const { job, options, env, nodeFlags = [] } = contender;
  const child = join(treeOf(contender, store), 'bench/jobs/child.mjs');
  const request = JSON.stringify({ job, paths, options: { ...options, output } });
  return JSON.parse(execute([process.execPath, ...nodeFlags, child, request], env).stdout);
}

/** Times the whole process, unless the program prints a time of its own. */
function runProgram(contender, paths, output, store) {
  const { needs, args, read, env, commit, toStdout } = contender;
  const program = commit
    ? [process.execPath, join(treeOf(contender, store), 'dist/cli.js')]
    : findTool(needs[0], store);
  const timer = findTool('GNU time') || [];
  const operands =
    typeof args === 'function'
      ? args(paths, output)
      : [...args, ...(output && !toStdout ? ['-o', output] : []), ...paths];
  const target = toStdout ? openSync(output, 'w') : undefined;
  let result;
  try {
    result = execute([...timer, ...program, ...operands], env, target);
  } finally {
    if (toStdout) closeSync(target);
  }
  const { stdout, stderr, seconds } = result;
  const peak = timer.length > 0 ? (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6 : undefined;
  const { counts = {}, metrics } = read?.(stdout, stderr) ?? {};
  return { counts, metrics: { seconds, peak, ...metrics } };
}

function describeOutput(path) {
  const buffer = Buffer.allocUnsafeSlow(1024 ** 2);
  const written = { writtenBytes: 0, checksum: 0 };
  eachChunk(path, buffer, (count) => {
    written.writtenBytes += count;
    written.checksum = crc32(buffer.subarray(0, count), written.checksum);
  });
  return written;
}

/** Runs a contender once, in a process of its own. Gives its `counts`, to be checked, and its `metrics`. */
export function measure(contender, paths, store) {
  const run = contender.job ? runJob : runProgram;
  if (contender.output !== 'file') return run(contender, paths, contender.output, store);
  const output = join(store.folder, `output-${process.pid}.fq`);
  try {
    const { counts, metrics } = run(contender, paths, output, store);
    return { counts: { ...counts, ...describeOutput(output) }, metrics };
  } finally {
    rmSync(output, { force: true });
  }
}
