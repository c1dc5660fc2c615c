import type { NativeCodecs } from '../codec/native.js';
import type { Buffers, Kernels, SimdLayer } from './backend.js';

/** What native/binding/addon.cc exports. */
export interface Addon {
  /** The layers that this machine runs, the fastest first. */
  layers: Partial<Record<SimdLayer, Kernels>>;
  buffers: Buffers;
  codecs?: NativeCodecs;
}

/** Loads the addon, or throws an error that says why it can't be had. */
export function loadAddon(): Addon {
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const root = import.meta.url.includes('/lib/backend/') ? '../..' : '..';
  return require(`${root}/build/Release/seqlane.node`) as Addon;
}
