// The names in prebuilds/, which lib/backend/addon.ts expects too, and what each file was built from.
import { existsSync, readdirSync } from 'node:fs';
import { inRoot } from '../support/project.mjs';

/** This machine's C library, on Linux. */
export function hostLibc() {
  if (process.platform !== 'linux') return undefined;
  return process.report.getReport().header.glibcVersionRuntime ? 'glibc' : 'musl';
}

/** The path of the prebuild for this system and `arch`. */
export function prebuildPath(arch) {
  const name = ['seqlane', hostLibc(), 'node'].filter(Boolean).join('.');
  return inRoot('prebuilds', `${process.platform}-${arch}`, name);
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
