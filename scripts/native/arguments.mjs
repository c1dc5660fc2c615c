import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { LIBRARIES } from './libraries.mjs';

/** A native build's options: `more`, and a path for each library, from where the user stands, as `paths`. */
export function parseBuildArguments(more = {}) {
  const names = Object.keys(LIBRARIES);
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' }]));
  const { values } = parseArgs({ options: { ...options, ...more } });
  const given = names.filter((name) => values[name]);
  const paths = given.map((name) => [name, resolve(process.env.INIT_CWD ?? '.', values[name])]);
  return { ...values, paths: Object.fromEntries(paths) };
}
