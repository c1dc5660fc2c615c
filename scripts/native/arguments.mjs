import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

/** A native build's options: `--isal PATH` and `--zstd PATH`, from where the user stands, and `more`. */
export function parseBuildArguments(more = {}) {
  const { values } = parseArgs({ options: { isal: { type: 'string' }, zstd: { type: 'string' }, ...more } });
  const absolute = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);
  return { ...values, paths: { isal: absolute(values.isal), zstd: absolute(values.zstd) } };
}
