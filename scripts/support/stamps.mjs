// A build leaves a stamp: a hash of what it was made from. Times would mislead after a checkout or a copy.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { inRoot } from './project.mjs';

function filesOf(path) {
  if (!statSync(inRoot(path)).isDirectory()) return [path];
  return readdirSync(inRoot(path))
    .sort()
    .flatMap((name) => filesOf(`${path}/${name}`));
}

/** A hash of the project's files and folders `paths`, and of `settings`. Line endings don't count. */
export function fingerprint(paths, settings = []) {
  const hash = createHash('sha256').update(JSON.stringify(settings));
  for (const file of paths.flatMap(filesOf)) {
    hash.update(`\0${file}\0`).update(readFileSync(inRoot(file), 'latin1').replaceAll('\r', ''));
  }
  return hash.digest('hex');
}

/** Whether the file `stamp` holds the fingerprint `expected`. */
export function isStamped(stamp, expected) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === expected;
}
