import { fs } from '../builtins.js';
import type { NativeCodecs } from '../codec/native.js';
import type { Buffers, Kernels, SimdLayer } from './backend.js';

/** What native/binding/addon.cc exports. */
export interface Addon {
  /** The layers that this machine runs, the fastest first. */
  layers: Partial<Record<SimdLayer, Kernels>>;
  buffers: Buffers;
  codecs?: NativeCodecs;
}

/** The package's version, which the build writes into dist/. It is undeclared where lib/ runs as it is. */
declare const COMPILED_VERSION: string;

const BUILD_COMMAND = 'npm run --prefix node_modules/seqlane compile:native';

function firstLine(error: unknown): string {
  return String(error instanceof Error ? error.message : error).split('\n')[0];
}

/** Asks for the package by its name, which works from inside it and from a user's bundle beside it. */
function findPackage(load: NodeJS.Require): string {
  let manifest: string;
  try {
    manifest = load.resolve('seqlane/package.json');
  } catch (cause) {
    const problem = 'the seqlane package, which holds the addon, is not installed beside this bundle';
    throw new Error(`${problem} (${firstLine(cause)})`, { cause });
  }
  // The addon's interface is private, so only the addon of the same version is known to fit.
  const { version } = JSON.parse(fs.readFileSync(manifest, 'utf8')) as { version: string };
  if (typeof COMPILED_VERSION === 'string' && version !== COMPILED_VERSION) {
    throw new Error(`this bundle holds seqlane ${COMPILED_VERSION}, but ${manifest} is version ${version}`);
  }
  return manifest.slice(0, -'package.json'.length);
}

/** The C library of this process, on Linux. `process.report` knows it too, but takes milliseconds. */
function linuxLibc(): string {
  try {
    return fs.readFileSync('/proc/self/maps', 'latin1').includes('/ld-musl-') ? 'musl' : 'glibc';
  } catch {
    return fs.existsSync('/etc/alpine-release') ? 'musl' : 'glibc';
  }
}

/** Loads the addon built here, else the prebuild, or throws an error that says why neither can be had. */
export function loadAddon(): Addon {
  // A bundler that writes CommonJS leaves `import.meta` empty.
  const load = process.getBuiltinModule('node:module').createRequire(import.meta.url ?? __filename);
  const root = findPackage(load);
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
