// Every export of the other files here that has `contenders` is a suite.
import { readdirSync } from 'node:fs';

const files = readdirSync(import.meta.dirname).filter(
  (name) => name.endsWith('.mjs') && name !== 'index.mjs',
);
const modules = await Promise.all(files.sort().map((name) => import(`./${name}`)));

/** Every suite, in the order of a full run. */
export const SUITES = modules
  .flatMap(Object.entries)
  .filter(([, suite]) => suite.contenders)
  .map(([name, suite]) => ({ name, ...suite }));
