import { fs } from './builtins.js';

function textOf(path: string): string {
  try {
    return fs.readFileSync(path, 'latin1');
  } catch {
    // Not Linux, not this version of cgroups, or not permitted.
    return '';
  }
}

/** The cores that a cgroup's folder allows, in either version, or Infinity. */
function quotaIn(folder: string, isUnified: boolean): number {
  const [quota, period] = isUnified
    ? textOf(`${folder}/cpu.max`).split(' ')
    : [textOf(`${folder}/cpu.cfs_quota_us`), textOf(`${folder}/cpu.cfs_period_us`)];
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Number.POSITIVE_INFINITY;
}

/**
 * The whole cores that this process's CPU quota allows, or Infinity. Every group above its own counts too, and a
 * container may see its own group as the root.
 */
export function quotaCores(root = ''): number {
  let cores = Number.POSITIVE_INFINITY;
  for (const [, controllers, path] of textOf(`${root}/proc/self/cgroup`).matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    const isUnified = controllers === '';
    if (!isUnified && !controllers.split(',').includes('cpu')) continue;
    const parts = path.split('/').filter(Boolean);
    for (let depth = parts.length; depth >= 0; depth--) {
      const folder = [`${root}/sys/fs/cgroup`, controllers, ...parts.slice(0, depth)].join('/');
      cores = Math.min(cores, quotaIn(folder, isUnified));
    }
  }
  return Math.max(1, Math.floor(cores));
}

/** How many threads this process may run at once. libuv heeds a quota only from 1.49 on, which Node 20 lacks. */
export function usableCores(): number {
  const cores = process.getBuiltinModule('node:os').availableParallelism();
  return process.platform === 'linux' ? Math.min(cores, quotaCores()) : cores;
}
