// Bundles lib/ into dist/. One file imports several times faster than fifty.
import { build } from 'esbuild';

await build({
  entryPoints: ['lib/index.ts'],
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
});
