// `npm run example:browser`: builds the page with Vite, and serves it to this machine alone.
import { bundle, isBundled } from '../../scripts/support/bundle.mjs';
import { installDependencies } from '../../scripts/support/setup.mjs';

installDependencies();
if (!isBundled()) await bundle();
const { build, preview } = await import('vite');
const root = import.meta.dirname;
await build({ root, logLevel: 'warn' });
const server = await preview({ root });
console.log(`Open ${server.resolvedUrls.local[0]}`);
