// Sees to it that no temporary outlives its thread.

import { fs } from '../builtins.js';
import { ignoringErrors, nativeFiles } from './system.js';

/** The writer of some temporaries, which goes by its first file's name. */
export interface Owner {
  name: string;
}

const unfinished = new Map<string, Owner>();

function removeUnfinished(): void {
  for (const path of unfinished.keys()) ignoringErrors(() => fs.unlinkSync(path));
}

/** A program that simply runs out has forgotten `close`, and would be left wondering where its file is. */
function warnOfUnfinished(): void {
  for (const { name } of new Set(unfinished.values())) {
    const message = `${name} was not written, as its writer was never closed`;
    process.emitWarning(message, 'SeqlaneWarning', 'NOT_CLOSED');
  }
}

function isWorker(): boolean {
  return !process.getBuiltinModule('node:worker_threads').isMainThread;
}

/** A terminated worker runs no more JavaScript, so only the addon can clear up after it. */
function tellAddon(path: string, isWanted: boolean): void {
  if (!isWorker()) return;
  const { toNamespacedPath } = process.getBuiltinModule('node:path');
  nativeFiles()?.removeAtThreadEnd(toNamespacedPath(path), isWanted);
}

/** Whether a file that is noted here is removed however the thread ends, short of the process being killed. */
export function canClearUp(): boolean {
  return !isWorker() || nativeFiles() !== undefined;
}

/** `path` is removed when the process or worker ends, unless it is forgotten before. */
export function noteUnfinished(path: string, owner: Owner): void {
  if (unfinished.size === 0) process.on('exit', removeUnfinished).once('beforeExit', warnOfUnfinished);
  unfinished.set(path, owner);
  tellAddon(path, true);
}

/** Returns whether `path` was noted. */
export function forgetUnfinished(path: string): boolean {
  if (!unfinished.delete(path)) return false;
  tellAddon(path, false);
  if (unfinished.size === 0) process.off('exit', removeUnfinished).off('beforeExit', warnOfUnfinished);
  return true;
}
