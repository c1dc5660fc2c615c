// Compiles a list of sources through a generated Makefile, which gives parallel and incremental builds.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { run } from '../support/project.mjs';

/** How many programs to run at once. */
export const jobs = Number(process.env.JOBS) || availableParallelism();

/** Leaves the file's time alone if it has this text already, so that make finds nothing to do for it. */
export function writeIfChanged(path, text) {
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
}

/**
 * Runs `command SOURCE -o OBJECT` for each of `units`, which are `{ command, source }`, and then `finish`,
 * in which `$@` is `output` and `$^` the objects and `archives`. Paths are relative to `folder` and hold no space.
 */
export function make(folder, { units, archives = [], output, finish, env }) {
  const objects = units.map(({ source }) => `objects/${source.replaceAll('../', '').replaceAll('/', '-')}.o`);
  const rules = units.map(
    ({ command, source }, index) => `${objects[index]}: ${source} commands.txt\n\t${command} $< -o $@`,
  );
  const goal = `${output}: ${[...objects, ...archives].join(' ')}\n\t${finish}`;
  // The empty rule lets a header go that an older object was made from.
  const rest = ['%.h: ;', '.DELETE_ON_ERROR:', '-include objects/*.d', ''];
  mkdirSync(join(folder, 'objects'), { recursive: true });
  writeIfChanged(join(folder, 'commands.txt'), [...new Set(units.map(({ command }) => command))].join('\n'));
  writeFileSync(join(folder, 'rules.mk'), [goal, ...rules, ...rest].join('\n'));
  // Linking is quick, and its flags or its list of objects may have changed.
  rmSync(join(folder, output), { force: true });
  run(process.env.MAKE ?? 'make', ['--silent', '--file=rules.mk', `--jobs=${jobs}`], { cwd: folder, env });
  return join(folder, output);
}
