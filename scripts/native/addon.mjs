// Builds build/Release/seqlane.node, the addon for this machine.
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot, root, say } from '../support/project.mjs';
import { isStamped } from '../support/stamps.mjs';
import { runGyp, sideProject } from './gyp.mjs';
import { chooseCodecs, sourceFingerprint } from './inputs.mjs';
import { provideStaticCodecs } from './static-codecs.mjs';
import { hostTarget, requireCompiler } from './toolchain.mjs';

const OUTPUT = 'build/Release/seqlane.node';
const STAMP = inRoot('build/Release/.stamp');
const { arch, platform, env } = process;

/** Where the loader looks first. */
export const ADDON = inRoot(OUTPUT);

const inputs = () => sourceFingerprint([platform, arch, env.SEQLANE_CODECS || chooseCodecs(arch).kind]);

/** Whether the addon was built from the present sources, with the codecs that are now at hand. */
export const isAddonBuilt = () => existsSync(ADDON) && isStamped(STAMP, inputs());

/** Gets the codecs if there are none. They are optional unless they were asked for. */
function provideCodecs(paths) {
  if (env.SEQLANE_CODECS === 'static' || Object.keys(paths).length > 0)
    provideStaticCodecs(hostTarget(arch), paths);
  if (env.SEQLANE_CODECS || chooseCodecs(arch).kind !== 'none') return;
  try {
    provideStaticCodecs(hostTarget(arch));
  } catch (error) {
    say(`going on without them, so compressed files will be slower: ${error.message.split('\n').at(-1)}`);
  }
}

/** Builds the addon. `paths` are as for `provideStaticCodecs`. */
export function buildAddon(paths = {}) {
  // If this build fails, an addon from older sources must not be loaded in its place.
  rmSync(ADDON, { force: true });
  requireCompiler(arch);
  provideCodecs(paths);
  const { kind } = chooseCodecs(arch);
  say(`compiling the addon (codecs: ${kind})`);
  // The published package has no binding.gyp, from which package managers would infer an install script.
  const folder = existsSync(inRoot('binding.gyp')) ? root : sideProject('source');
  runGyp(folder, kind);
  if (folder !== root) cpSync(join(folder, OUTPUT), ADDON);
  writeFileSync(STAMP, inputs());
}
