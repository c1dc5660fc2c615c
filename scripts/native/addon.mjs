// Builds build/Release/seqlane.node with node-gyp.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { inRoot, run, say } from '../support/project.mjs';
import { fingerprint, isStamped } from '../support/stamps.mjs';

const ADDON = inRoot('build/Release/seqlane.node');
const STAMP = inRoot('build/Release/.stamp');
const sources = () => fingerprint(['native', 'binding.gyp']);

/** The machine lacks a tool. Any other error is a fault in the sources. */
export class CannotBuild extends Error {}

/** Whether the addon was built from the present sources. */
export const isAddonBuilt = () => existsSync(ADDON) && isStamped(STAMP, sources());

/** Builds the addon. */
export function buildAddon() {
  say('compiling the addon');
  rmSync(ADDON, { force: true });
  run(process.execPath, [
    inRoot('node_modules/node-gyp/bin/node-gyp.js'),
    'configure',
    'build',
    '--nodedir=/usr',
  ]);
  writeFileSync(STAMP, sources());
}
