// Runs node-gyp.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inRoot, run } from '../support/project.mjs';
import { MissingTool, nodePrefix, toolchain } from './toolchain.mjs';

/** A folder with a binding.gyp of its own, for a build that must leave build/ alone. */
export function sideProject(name) {
  const folder = inRoot(`build-${name}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'binding.gyp'), '{ "includes": ["../native/addon.gypi"] }\n');
  return folder;
}

/** The environment in which node-gyp builds for `arch`, with the codecs of the kind `codecs`. */
export function gypEnvironment(arch, codecs) {
  const prefix = process.env.npm_config_nodedir ?? nodePrefix();
  return {
    ...toolchain(arch),
    ...(prefix && { npm_config_nodedir: prefix }),
    PATH: inRoot('node_modules/.bin') + delimiter + process.env.PATH,
    JOBS: process.env.JOBS ?? 'max',
    SEQLANE_CODECS: codecs,
  };
}

/** Builds, incrementally, the project in `folder`. An installed package uses the node-gyp inside npm. */
export function runGyp(folder, codecs) {
  const own = inRoot('node_modules/node-gyp/bin/node-gyp.js');
  const script = existsSync(own) ? own : process.env.npm_config_node_gyp;
  if (!script) throw new MissingTool('node-gyp was not found: run this through `npm run compile:native`');
  const options = { cwd: folder, env: gypEnvironment(process.arch, codecs) };
  try {
    run(process.execPath, [script, 'configure', '--loglevel=error'], options);
  } catch (error) {
    const lacking = /find (Python|VS)|ERR! install|FetchError|headers\.tar/.test(error.message);
    const cause = /stack (\w*Error: .*)/.exec(error.message)?.[1];
    throw lacking ? new MissingTool(`node-gyp could not set up (${cause ?? error.message})`) : error;
  }
  run(process.execPath, [script, 'build', '--loglevel=error'], options);
}
