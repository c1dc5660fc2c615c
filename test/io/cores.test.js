import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { quotaCores } from '../../lib/node/threads.js';
import { temporaryFolder } from '../support/inputs.js';

const folder = temporaryFolder();
const OLD = '5:memory:/x\n4:cpu,cpuacct:/docker/abc\n0::/\n';
const old = (quota) => ({
  'cpu,cpuacct/cpu.cfs_quota_us': `${quota}\n`,
  'cpu,cpuacct/cpu.cfs_period_us': '100000\n',
});

test.each([
  ['a container', '0::/\n', { 'cpu.max': '300000 100000\n' }, 3],
  ['part of a core', '0::/\n', { 'cpu.max': '50000 100000\n' }, 1],
  ['a parent', '0::/a/b\n', { 'a/b/cpu.max': 'max 100000\n', 'a/cpu.max': '250000 100000\n' }, 2],
  ['no limit', '0::/\n', { 'cpu.max': 'max 100000\n' }, Infinity],
  ['version 1, mounted at its own group', OLD, old(400000), 4],
  ['version 1, with no limit', OLD, old(-1), Infinity],
  ['no cgroups', '', {}, Infinity],
])('the CPU quota of %s', (name, groups, files, cores) => {
  const write = (path, content) => {
    mkdirSync(dirname(folder.path(`${name}/${path}`)), { recursive: true });
    folder.write(`${name}/${path}`, content);
  };
  write('proc/self/cgroup', groups);
  for (const [path, content] of Object.entries(files)) write(`sys/fs/cgroup/${path}`, content);
  expect(quotaCores(folder.path(name))).toBe(cores);
});
