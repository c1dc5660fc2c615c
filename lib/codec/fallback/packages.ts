// Importing these two takes 12 ms, so they are loaded on first use, which must be synchronous. A bundler
// follows the plain `require` calls, which must reach dist/ as they are. Unbundled, those calls throw.
import type * as Fzstd from 'fzstd';
import type * as Pako from 'pako';

let pako: typeof Pako | undefined;
let fzstd: typeof Fzstd | undefined;

function load<Package>(name: string, bundled: () => Package): Package {
  try {
    return bundled();
  } catch {
    return process.getBuiltinModule('node:module').createRequire(import.meta.url)(name);
  }
}

/** zlib in JavaScript. */
export function loadPako(): typeof Pako {
  pako ??= load<typeof Pako>('pako', () => require('pako'));
  return pako;
}

/** A zstd decoder in JavaScript. */
export function loadFzstd(): typeof Fzstd {
  fzstd ??= load<typeof Fzstd>('fzstd', () => require('fzstd'));
  return fzstd;
}
