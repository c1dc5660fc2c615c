import { bundle, isBundled } from './bundle.mjs';

/** vitest's global set-up. Tests that start a process run dist/, also under a bare `npx vitest`. */
export async function setup() {
  if (!isBundled()) await bundle();
}
