// Which programs build for an architecture, and whether this machine has them.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { succeeds } from '../support/project.mjs';

/** GNU's names for the architectures that have a SIMD layer. */
export const GNU_ARCH = { x64: 'x86_64', arm64: 'aarch64' };

/** The machine lacks a tool. Any other error of a build is a fault in the sources. */
export class MissingTool extends Error {}

/** The tools for `arch`, as environment variables. Those that are set already win. */
export function toolchain(arch) {
  if (process.platform === 'win32') return {};
  const tools = { CC: 'cc', CXX: 'c++', AR: 'ar', STRIP: 'strip' };
  if (arch !== process.arch) {
    const prefix = `${GNU_ARCH[arch]}-linux-gnu-`;
    Object.assign(tools, { CC: 'gcc', CXX: 'g++' });
    for (const name in tools) tools[name] = prefix + tools[name];
  }
  for (const name in tools) tools[name] = process.env[name] || tools[name];
  return tools;
}

/** This system on `arch`, as a target for the machine's own compilers. */
export const hostTarget = (arch) => ({
  name: arch,
  platform: process.platform,
  arch,
  tools: toolchain(arch),
});

/** Throws `MissingTool` unless C++ can be compiled for `arch`. On Windows, node-gyp does the looking. */
export function requireCompiler(arch) {
  const { CXX } = toolchain(arch);
  if (!CXX) return;
  const probe = { shell: true, input: '#include <cstddef>\n' };
  if (!succeeds(`${CXX} -std=c++17 -x c++ -fsyntax-only -`, [], probe)) {
    throw new MissingTool(`there is no working C++17 compiler (tried ${CXX})`);
  }
  if (!succeeds(process.env.MAKE ?? 'make', ['--version'])) throw new MissingTool('make was not found');
}

/** The prefix of the running Node, if its headers are there: node-gyp then needs no download. */
export function nodePrefix() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include/node/common.gypi')) ? prefix : undefined;
}
