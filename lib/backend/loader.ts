import { SeqlaneError } from '../core/errors.js';
import type { Addon, Backend, BackendInfo, SimdLayer } from './backend.js';
import { fallbackBackend } from './fallback/index.js';

/** Where the addon and the user's choice of it come from. The Node entry fills this in. */
export const addonSource = {
  load(): Addon {
    throw new Error("a browser can't load the addon");
  },
  /** The values of SEQLANE_BACKEND and SEQLANE_SIMD. */
  choice: (): [name?: string, simd?: string] => [],
};

let chosen: Backend | undefined;

function refuse(message: string, cause?: unknown): never {
  throw new SeqlaneError('BACKEND_UNAVAILABLE', message, cause === undefined ? undefined : { cause });
}

function nativeBackend(addon: Addon, wanted: string | undefined): Backend {
  const layers = Object.keys(addon.layers) as SimdLayer[];
  const simd = layers.find((layer) => !wanted || layer === wanted);
  const kernels = simd && addon.layers[simd];
  if (!kernels) refuse(`SEQLANE_SIMD=${wanted} can't be had: this machine runs ${layers.join(', ')}`);
  const info: BackendInfo = { name: 'native', simd, codecs: addon.codecs?.names ?? [], reason: null };
  return { info, kernels, buffers: addon.buffers, codecs: addon.codecs };
}

function choose(name?: string, simd?: string): Backend {
  if (name === 'fallback') {
    if (simd) refuse(`SEQLANE_SIMD=${simd} needs the native back end, but SEQLANE_BACKEND=fallback is set`);
    return fallbackBackend('SEQLANE_BACKEND=fallback is set');
  }
  if (name && name !== 'native') refuse(`SEQLANE_BACKEND must be native or fallback, not ${name}`);
  let addon: Addon;
  try {
    addon = addonSource.load();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    if (name) refuse(`SEQLANE_BACKEND=native can't be had: ${reason}`, error);
    if (simd) refuse(`SEQLANE_SIMD=${simd} needs the native back end: ${reason}`, error);
    return fallbackBackend(reason);
  }
  return nativeBackend(addon, simd);
}

/** The back end for new readers and writers. It is chosen on first use, so importing costs nothing. */
export function currentBackend(): Backend {
  chosen ??= choose(...addonSource.choice());
  return chosen;
}

/** Chooses again, as the environment variables would. Tests compare back ends in one process with it. */
export function selectBackend(name: string, simd?: string): void {
  chosen = choose(name, simd);
}

/** Says which back end is in use, and why the addon is not. */
export function backendInfo(): BackendInfo {
  const { info } = currentBackend();
  return { ...info, codecs: [...info.codecs] };
}
