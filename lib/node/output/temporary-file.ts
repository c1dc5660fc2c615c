import type { Stats } from 'node:fs';
import { fs } from '../builtins.js';
import { Descriptor } from '../descriptor.js';

/** The target of each temporary on disk, by its path. They are removed when the process or worker exits. */
const unfinished = new Map<string, string>();

function ignoringErrors(action: () => void): void {
  try {
    action();
  } catch {
    // Nothing could be done about it, and it must not hide the error that led here.
  }
}

function removeUnfinished(): void {
  for (const path of unfinished.keys()) ignoringErrors(() => fs.unlinkSync(path));
}

/** A program that simply runs out has forgotten `close`, and would be left wondering where its file is. */
function warnOfUnfinished(): void {
  for (const target of unfinished.values()) {
    process.emitWarning(
      `${target} was not written, as its writer was never closed`,
      'SeqlaneWarning',
      'NOT_CLOSED',
    );
  }
}

/** A hidden file beside `target` that takes its place once complete. */
export class TemporaryFile {
  readonly descriptor: Descriptor;
  private readonly path: string;

  /** `target` is absolute and no link. `old` describes the file that is there now. */
  constructor(
    private readonly target: string,
    private readonly old: Stats | undefined,
  ) {
    const { basename, dirname, join } = process.getBuiltinModule('node:path');
    // The name is cut so that it stays within the 255 bytes that file systems allow.
    const name = `.${basename(target).slice(0, 60)}.${Math.random().toString(36).slice(2)}.tmp`;
    this.path = join(dirname(target), name);
    // A rename would replace a write-protected file too.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    this.descriptor = new Descriptor(fs.openSync(this.path, 'wx', old ? 0o600 : 0o666));
    if (unfinished.size === 0) process.on('exit', removeUnfinished).once('beforeExit', warnOfUnfinished);
    unfinished.set(this.path, target);
  }

  commit(): void {
    const { descriptor, old } = this;
    if (old) {
      // Not every user may give a file away, and not every file system has modes.
      ignoringErrors(() => fs.fchownSync(descriptor.number, -1, old.gid));
      ignoringErrors(() => fs.fchmodSync(descriptor.number, old.mode & 0o777));
      ignoringErrors(() => fs.fchownSync(descriptor.number, old.uid, -1));
      // The old file may be the only other copy of the data, so a power cut must not take both.
      fs.fsyncSync(descriptor.number);
    }
    descriptor.close();
    fs.renameSync(this.path, this.target);
    this.forget();
  }

  /** Never throws, and does nothing after `commit`. */
  discard(): void {
    ignoringErrors(() => this.descriptor.close());
    if (unfinished.has(this.path)) ignoringErrors(() => fs.unlinkSync(this.path));
    this.forget();
  }

  private forget(): void {
    unfinished.delete(this.path);
    if (unfinished.size === 0) process.off('exit', removeUnfinished).off('beforeExit', warnOfUnfinished);
  }
}
