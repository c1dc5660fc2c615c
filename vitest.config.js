import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// test/package needs prebuilds, the registry and minutes, so it runs only in `npm run test:package`.
const PACKAGE = {
  include: ['test/package/*.test.js'],
  globalSetup: 'test/package/pack.js',
  testTimeout: 600_000,
  hookTimeout: 600_000,
};

// test/browser needs Chromium, so it runs only in `npm run test:browser`.
const BROWSER = {
  include: ['test/browser/*.test.js'],
  globalSetup: 'scripts/support/before-tests.mjs',
  fileParallelism: false,
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

const PRODUCT = {
  include: ['test/**/*.test.js'],
  exclude: ['test/package/**', 'test/browser/**'],
  globalSetup: 'scripts/support/before-tests.mjs',
  // The entry plugs Node in, which tests of a single layer need too.
  setupFiles: 'lib/index.ts',
  // The default leaves a core idle, which on two cores doubles the time.
  maxWorkers: availableParallelism(),
  // These only catch a hang: no test is about speed, and machines can be busy.
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

export default defineConfig(({ mode }) => ({
  // In a process of their own, the examples reach dist/ by the package's name, as its "exports" allow.
  resolve: { alias: { seqlane: fileURLToPath(new URL('lib/index.ts', import.meta.url)) } },
  test: { package: PACKAGE, browser: BROWSER }[mode] ?? PRODUCT,
}));
