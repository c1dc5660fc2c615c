import type { Addon } from '../backend/backend.js';
import { fs } from './builtins.js';

/** The package's version, which the build writes into dist/. It is undeclared where lib/ runs as it is. */
declare const COMPILED_VERSION: string;

const BUILD_COMMAND = 'npm run --prefix node_modules/seqlane compile:native';

function firstLine(error: unknown): string {
  return String(error instanceof Error ? error.message : error).split('\n')[0];
}

function readManifest(root: string): { name?: string; version?: string } {
  try {
    return JSON.parse(fs.readFileSync(`${root}package.json`, 'utf8')) ?? {};
  } catch {
    return {};
  }
}

/** The package's folder, with a final separator. From a user's bundle it is found by its name. */
function findPackage(load: NodeJS.Require): string {
  // Resolving takes milliseconds, which dist/ in its own place can do without.
  const parent = import.meta.dirname?.replace(/dist$/, '');
  if (parent && readManifest(parent).name === 'seqlane') return parent;
  try {
    return load.resolve('seqlane/package.json').slice(0, -'package.json'.length);
  } catch (cause) {
    const problem = 'the seqlane package, which holds the addon, is not installed beside this bundle';
    throw new Error(`${problem} (${firstLine(cause)})`, { cause });
  }
}

/** The addon's interface is private, so only the addon of the same version is known to fit. */
function requireSameVersion(root: string): void {
  const { version } = readManifest(root);
  if (typeof COMPILED_VERSION === 'string' && version !== COMPILED_VERSION) {
    throw new Error(`this bundle holds seqlane ${COMPILED_VERSION}, but ${root} is version ${version}`);
  }
}

/** The C library of this process, on Linux. `process.report` knows it too, but takes milliseconds. */
function linuxLibc(): string {
  try {
    // musl's one file is named after its loader on Alpine, and libc.so elsewhere. glibc's has a version.
    return /\/(ld-musl-|libc\.so$)/m.test(fs.readFileSync('/proc/self/maps', 'latin1')) ? 'musl' : 'glibc';
  } catch {
    return fs.existsSync('/etc/alpine-release') ? 'musl' : 'glibc';
  }
}

/** Loads the addon built here, else the prebuild, or throws an error that says why neither can be had. */
export function loadAddon(): Addon {
  // A bundler that writes CommonJS leaves `import.meta` empty.
  const load = process.getBuiltinModule('node:module').createRequire(import.meta.url ?? __filename);
  const root = findPackage(load);
  requireSameVersion(root);
  const target = `${process.platform}-${process.arch}`;
  const libc = process.platform === 'linux' ? linuxLibc() : undefined;
  const prebuild = `prebuilds/${target}/seqlane${libc ? `.${libc}` : ''}.node`;
  const failures: string[] = [];
  for (const path of [`${root}build/Release/seqlane.node`, root + prebuild]) {
    if (!fs.existsSync(path)) continue;
    try {
      const addon = load(path) as Addon;
      if (!addon.layers) throw new Error("it is not seqlane's addon");
      return addon;
    } catch (error) {
      failures.push(`${path} failed to load: ${firstLine(error).replace(`${path}: `, '')}`);
    }
  }
  const problem =
    failures.join('; ') || `there is no prebuilt addon for ${target}${libc ? ` (${libc})` : ''}`;
  const isClone = fs.existsSync(`${root}binding.gyp`);
  throw new Error(`${problem}; to build one: ${isClone ? 'npm run compile:native' : BUILD_COMMAND}`);
}
