import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // In a process of their own, the examples reach dist/ by the package's name, as its "exports" allow.
  resolve: { alias: { seqlane: fileURLToPath(new URL('lib/index.ts', import.meta.url)) } },
  test: {
    include: ['test/**/*.test.js'],
    globalSetup: 'scripts/support/before-tests.mjs',
    // These only catch a hang: no test is about speed, and machines can be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
