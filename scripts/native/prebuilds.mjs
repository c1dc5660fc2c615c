// The names in prebuilds/, which lib/node/addon.ts expects too, and what each file was built from.
import { existsSync, readdirSync } from 'node:fs';
import { inRoot } from '../support/project.mjs';

/** This machine's C library, on Linux. */
export function hostLibc() {
  if (process.platform !== 'linux') return undefined;
  return process.report.getReport().header.glibcVersionRuntime ? 'glibc' : 'musl';
}

/** The path of the prebuild for a target, which by default is this machine. */
export function prebuildPath({ platform = process.platform, arch = process.arch, libc } = {}) {
  const tag = platform === 'linux' ? (libc ?? hostLibc()) : undefined;
  return inRoot('prebuilds', `${platform}-${arch}`, ['seqlane', tag, 'node'].filter(Boolean).join('.'));
}

/** The file beside a prebuild that holds the fingerprint of its sources. */
export const stampOf = (prebuild) => `${prebuild}.stamp`;

/** The paths of all the prebuilds that are there. */
export function listPrebuilds() {
  if (!existsSync(inRoot('prebuilds'))) return [];
  return readdirSync(inRoot('prebuilds'), { recursive: true })
    .filter((name) => name.endsWith('.node'))
    .map((name) => inRoot('prebuilds', name));
}
