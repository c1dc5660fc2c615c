// npm runs this in a clone: after `npm install`, before `npm pack`, and to install the package from a git URL.
import { cpSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { ADDON } from './native/addon.mjs';
import { sourceFingerprint } from './native/inputs.mjs';
import { listPrebuilds, prebuildPath, stampOf } from './native/prebuilds.mjs';
import { bundle } from './support/bundle.mjs';
import { declareTypes } from './support/declarations.mjs';
import { main, root, say } from './support/project.mjs';
import { installDependencies, provideAddon } from './support/setup.mjs';
import { isStamped } from './support/stamps.mjs';

function checkPrebuilds() {
  const prebuilds = listPrebuilds();
  if (prebuilds.length === 0) say('packing without prebuilds: `npm run prebuild` makes one');
  const current = sourceFingerprint();
  const stale = prebuilds.find((path) => !isStamped(stampOf(path), current));
  if (stale) throw new Error(`${stale} was built from other sources: rebuild it or delete it`);
}

/** npm keeps only what it would pack of a git dependency, so this machine's addon goes in as a prebuild. */
function buildForDependent() {
  if (!provideAddon()) return;
  const path = prebuildPath(process.arch);
  cpSync(ADDON, path);
  writeFileSync(stampOf(path), sourceFingerprint());
}

await main(async () => {
  const { npm_command: command, INIT_CWD: origin = root } = process.env;
  const packing = command === 'pack' || command === 'publish';
  if (packing) checkPrebuilds();
  installDependencies();
  await bundle();
  declareTypes();
  const isDependency = !packing && relative(root, origin).startsWith('..');
  if (isDependency && listPrebuilds().length === 0) buildForDependent();
});
