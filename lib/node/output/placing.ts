// Puts finished temporaries in their targets' places: all of them, or none.

import type { Stats } from 'node:fs';
import { errorCode, SeqlaneError } from '../../core/errors.js';
import type { FileOptions } from '../../writer/files.js';
import { fs } from '../builtins.js';
import { accessListCopier, adoptAccess } from './access.js';
import { ignoringErrors, naming, readRange, syncIfPossible, withFile, writeAll } from './system.js';
import { hiddenName } from './target.js';
import type { TemporaryFile } from './temporary-file.js';

/** A file that can be written but not renamed over: a mount point, or another user's in a sticky folder. */
const NOT_RENAMEABLE = ['EBUSY', 'EXDEV', 'EPERM', 'EACCES'];

/** Makes the file at `path` a copy of `source`. It grows first, so a full disk leaves it as it was. */
function overwrite(path: string, source: number, size: number, beforeDamage = () => {}): void {
  withFile(path, fs.constants.O_WRONLY | (fs.constants.O_NOFOLLOW ?? 0), (target) => {
    const oldSize = fs.fstatSync(target).size;
    const put = (bytes: Uint8Array, position: number) => writeAll(target, bytes, position);
    try {
      readRange(source, oldSize, size, put);
    } catch (error) {
      ignoringErrors(() => fs.ftruncateSync(target, oldSize));
      throw error;
    }
    beforeDamage();
    readRange(source, 0, Math.min(oldSize, size), put);
    if (size < oldSize) fs.ftruncateSync(target, size);
    syncIfPossible(target);
  });
}

/** Returns false if the file had to be moved, as on file systems without links. */
function linkOrMove(path: string, to: string): boolean {
  try {
    fs.linkSync(path, to);
    return true;
  } catch {
    fs.renameSync(path, to);
    return false;
  }
}

/** Undefined if there is no file, or if its file system doesn't number them. */
function identityOf(path: string): string | undefined {
  const found = fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
  return found?.ino ? `${found.dev}:${found.ino}` : undefined;
}

/** The way of one temporary to its target. */
class Placement {
  /** What stands there now, which may have changed since the writer was opened. */
  readonly old: Stats | undefined;
  /** Whether the old file's bytes are being overwritten, with no copy of them. */
  isDamaged = false;
  #mayRename = true;
  /** Holds the old content while later files may still fail. */
  #backup: string | undefined;
  #undo: (() => void) | undefined;

  constructor(readonly file: TemporaryFile) {
    file.finish();
    const found = fs.lstatSync(file.target, { throwIfNoEntry: false });
    this.old = found?.isFile() ? found : undefined;
  }

  prepare(old: Stats, copyAccessList: (file: TemporaryFile) => boolean): void {
    this.#mayRename = adoptAccess(this.file, old, copyAccessList);
    // The old file may be the only other copy of the data, so a power cut must not take both.
    syncIfPossible(this.file.descriptor());
    this.file.release();
  }

  apply(append: boolean, needsUndo: boolean): void {
    const { file, old } = this;
    if (!old) {
      fs.renameSync(file.path, file.target);
      file.keep();
      this.#undo = () => fs.unlinkSync(file.target);
    } else if (append) this.#append();
    else if (!this.#mayRename || !this.#rename(needsUndo)) this.#overwrite(old, needsUndo);
    file.release();
  }

  /** Returns where the old content is, if it could not be put back. */
  undo(): string | undefined {
    try {
      this.#undo?.();
    } catch {
      return this.#backup;
    }
    this.dropBackup();
    return undefined;
  }

  dropBackup(): void {
    const backup = this.#backup;
    if (backup) ignoringErrors(() => fs.unlinkSync(backup));
  }

  #append(): void {
    const { file } = this;
    withFile(file.target, fs.constants.O_WRONLY | fs.constants.O_APPEND, (target) => {
      const { size } = fs.fstatSync(target);
      this.#undo = () =>
        withFile(file.target, fs.constants.O_WRONLY, (again) => fs.ftruncateSync(again, size));
      readRange(file.descriptor(), 0, file.size, (bytes) => writeAll(target, bytes));
    });
  }

  /** Returns false if the old file can't be renamed over. Its backup is a link, so that its name is never vacant. */
  #rename(needsUndo: boolean): boolean {
    const { file } = this;
    const backup = hiddenName(file.target, 'old');
    let isMoved = false;
    try {
      if (needsUndo) {
        isMoved = !linkOrMove(file.target, backup);
        this.#backup = backup;
      }
      if (isMoved) this.#undo = () => fs.renameSync(backup, file.target);
      fs.renameSync(file.path, file.target);
    } catch (error) {
      if (isMoved || !NOT_RENAMEABLE.includes(errorCode(error) ?? '')) throw error;
      this.dropBackup();
      return false;
    }
    file.keep();
    if (needsUndo) this.#undo = () => fs.renameSync(backup, file.target);
    return true;
  }

  /** The file stays the same one, so its owner, group and ACL do too. */
  #overwrite(old: Stats, needsUndo: boolean): void {
    const { file } = this;
    const backup = hiddenName(file.target, 'old');
    if (needsUndo) {
      this.#backup = backup;
      withFile(backup, 'wx', (copy) =>
        withFile(file.target, 'r', (source) =>
          readRange(source, 0, old.size, (bytes) => writeAll(copy, bytes)),
        ),
      );
    }
    // The temporary may have been given a mode that allows no writing.
    withFile(file.path, fs.constants.O_RDONLY | (fs.constants.O_NOFOLLOW ?? 0), (source) =>
      overwrite(file.target, source, file.size, () => {
        this.isDamaged = !needsUndo;
        if (needsUndo)
          this.#undo = () => withFile(backup, 'r', (copy) => overwrite(file.target, copy, old.size));
      }),
    );
  }
}

/** Paths can't show every way in which two names are one file: a folder may be mounted twice. */
function applyAll(placements: Placement[], append: boolean): void {
  const placed = new Map<string | undefined, string>();
  for (const placement of placements) {
    const { name, target } = placement.file;
    naming(name, () => {
      const other = placed.get(identityOf(target) ?? '');
      if (other)
        throw new SeqlaneError('SAME_OUTPUT', `${name}: this is the same file as the output ${other}`);
      placement.apply(append, true);
      placed.set(identityOf(target), name);
    });
  }
}

function takeBack(placements: Placement[], error: Error, keepsWork: boolean): void {
  for (const placement of placements) {
    const { file, isDamaged } = placement;
    const backup = placement.undo();
    if (backup) error.message += `; the old content of '${file.name}' is in '${backup}'`;
    if (isDamaged) error.message += '; the file is partly overwritten';
    if (!(keepsWork || isDamaged) || !fs.existsSync(file.path)) continue;
    file.keep();
    error.message += `; the finished output is kept in '${file.path}'`;
    Object.assign(error, { temporaryPath: file.path });
  }
}

/** Does all that can fail without touching a target, and returns the step that makes the files appear. */
export function prepareToPlace(files: TemporaryFile[], options: FileOptions): () => void {
  const { append = false, keepsWork = false } = options;
  const placements = files.map((file) => naming(file.name, () => new Placement(file)));
  const replacing = append ? [] : placements.filter(({ old }) => old);
  const copyAccessList = accessListCopier(replacing.map(({ file }) => file));
  for (const placement of replacing) {
    naming(placement.file.name, () => placement.old && placement.prepare(placement.old, copyAccessList));
  }
  return () => {
    try {
      if (placements.length > 1) applyAll(placements, append);
      else for (const only of placements) naming(only.file.name, () => only.apply(append, false));
    } catch (error) {
      takeBack(placements, error as Error, keepsWork);
      throw error;
    }
    for (const placement of placements) placement.dropBackup();
  };
}
