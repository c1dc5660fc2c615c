// Compiles a list of sources through a generated Makefile, which gives parallel and incremental builds.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { run } from '../support/project.mjs';

/** How many programs to run at once. */
export const jobs = Number(process.env.JOBS) || availableParallelism();

/**
 * Runs `command SOURCE -o OBJECT` for each of `units`, which are `{ command, source }`, and then `finish`,
 * in which `$@` is `output` and `$^` the objects and `archives`. Paths are relative to `folder` and hold no space.
 */
export function make(folder, { units, archives = [], output, finish, env }) {
  const objects = units.map(({ source }) => `objects/${source.replaceAll('../', '').replaceAll('/', '-')}.o`);
  const rules = units.map(
    ({ command, source }, index) => `${objects[index]}: ${source} rules.mk\n\t${command} $< -o $@`,
  );
  const goal = `${output}: ${[...objects, ...archives].join(' ')}\n\trm -f $@\n\t${finish}`;
  const text = [goal, ...rules, '.DELETE_ON_ERROR:', '-include objects/*.d', ''].join('\n');
  const path = join(folder, 'rules.mk');
  mkdirSync(join(folder, 'objects'), { recursive: true });
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
  run(process.env.MAKE ?? 'make', ['--silent', '--file=rules.mk', `--jobs=${jobs}`], { cwd: folder, env });
  return join(folder, output);
}
