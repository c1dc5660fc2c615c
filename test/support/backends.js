import { afterAll, beforeAll, describe } from 'vitest';
import { selectBackend } from '../../lib/backend/loader.js';
import { loadAddon } from '../../lib/node/addon.js';

function tryAddon() {
  try {
    return loadAddon();
  } catch (error) {
    if (process.env.SEQLANE_REQUIRE_ADDON) throw error;
    return undefined;
  }
}

/** The addon's exports, where it is built. CI fails without it. */
export const addon = tryAddon();

/** The back ends that run here. */
export const BACKENDS = addon ? ['native', 'fallback'] : ['fallback'];

/** Every SIMD layer that runs here, and the fallback, as arguments for `selectBackend`. */
export const LAYERS = [...Object.keys(addon?.layers ?? {}).map((layer) => ['native', layer]), ['fallback']];

/** Runs `action` with a back end chosen, for tests that compare them. */
export function withBackend(choice, action) {
  selectBackend(...[choice].flat());
  return action();
}

function describeEach(choices, title, body) {
  for (const choice of choices) {
    describe(`${title} (${choice.at(-1)})`, () => {
      beforeAll(() => selectBackend(...choice));
      afterAll(() => selectBackend(BACKENDS[0]));
      body(choice[0]);
    });
  }
}

/** A `describe` for each back end. `body` gets its name. */
export function describeBackends(title, body) {
  describeEach(
    BACKENDS.map((name) => [name]),
    title,
    body,
  );
}

/** A `describe` for each SIMD layer and for the fallback. */
export function describeLayers(title, body) {
  describeEach(LAYERS, title, body);
}
