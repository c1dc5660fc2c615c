// `npm test [-- FILTER...]`: sets up, then runs vitest.
import { handOver, inRoot, main } from './support/project.mjs';
import { setUp } from './support/setup.mjs';

await main(async () => {
  await setUp({ strict: true });
  handOver([inRoot('node_modules/vitest/vitest.mjs'), 'run', ...process.argv.slice(2)]);
});
