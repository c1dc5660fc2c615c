// Gives a new file exactly the access that the old one had, or says that it can't.

import type { Stats } from 'node:fs';
import { errorCode } from '../../core/errors.js';
import { fs } from '../builtins.js';
import { nativeFiles } from './system.js';
import type { TemporaryFile } from './temporary-file.js';

const PERMISSIONS = 0o777;
const PATHS_A_CALL = 200;

/** Node can't see an ACL, but `ls` can. True also where it gives no answer. */
function mayHaveAccessLists(paths: string[]): boolean {
  if (process.platform === 'win32') return true;
  // BusyBox's ls shows no ACL, and refuses this option of GNU's. That of macOS needs -e.
  const flag =
    process.platform === 'linux' ? '--quoting-style=c' : process.platform === 'darwin' ? '-qe' : '-q';
  try {
    const { execFileSync } = process.getBuiltinModule('node:child_process');
    for (let at = 0; at < paths.length; at += PATHS_A_CALL) {
      const listing = execFileSync('/bin/ls', ['-lnd', flag, ...paths.slice(at, at + PATHS_A_CALL)], {
        encoding: 'latin1',
        env: {},
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      if (/^(?:.{10}\+| *\d+: )/m.test(listing)) return true;
    }
    return false;
  } catch {
    return true;
  }
}

/**
 * The step that gives each of these temporaries its target's ACL, and returns whether it could. Without the addon
 * that is so only if no ACL is involved, for which all are looked at together.
 */
export function accessListCopier(files: TemporaryFile[]): (file: TemporaryFile) => boolean {
  if (files.length === 0) return () => true;
  const copy = nativeFiles()?.copyAccessList;
  if (copy) return (file) => copy(file.target, file.descriptor());
  // A temporary may have inherited one from its folder.
  const isPlain = !mayHaveAccessLists(files.flatMap((file) => [file.target, file.path]));
  return () => isPlain;
}

/** Returns false if the owner, the group, the ACL or the mode can't be kept. Access is never wider on the way. */
export function adoptAccess(
  file: TemporaryFile,
  old: Stats,
  copyAccessList: (file: TemporaryFile) => boolean,
): boolean {
  const descriptor = file.descriptor();
  const isLikeOld = (key: 'uid' | 'gid' | 'mode') =>
    ((fs.fstatSync(descriptor)[key] ^ old[key]) & (key === 'mode' ? PERMISSIONS : -1)) === 0;
  try {
    if (!isLikeOld('uid') || !isLikeOld('gid')) fs.fchownSync(descriptor, old.uid, old.gid);
    // Some file systems take a change without making it.
    if (!isLikeOld('uid') || !isLikeOld('gid') || !copyAccessList(file)) return false;
    if (!isLikeOld('mode')) fs.fchmodSync(descriptor, old.mode & PERMISSIONS);
    return isLikeOld('mode');
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}
