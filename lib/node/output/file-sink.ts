import { wholeNumber } from '../../core/checks.js';
import { pathOf } from '../../core/host.js';
import type { Sink } from '../../core/stages.js';
import { fs } from '../builtins.js';
import { Descriptor, whenReady } from '../descriptor.js';
import { TemporaryFile } from './temporary-file.js';

/** `fs.writeSync` takes less than 2 GiB a call. */
const LARGEST_WRITE = 2 ** 30;

/**
 * Where a write to `path` lands: an absolute path that is no link and may not exist yet, or, for a name such as
 * /dev/stdout, one of this process's descriptors. The links must not form a loop.
 */
function followLinks(path: string): string | number {
  const { basename, dirname, isAbsolute, join, sep } = process.getBuiltinModule('node:path');
  const folder = fs.realpathSync.native(dirname(path));
  const name = basename(path);
  if ((folder === '/dev/fd' || folder === `/proc/${process.pid}/fd`) && /^\d+$/.test(name))
    return Number(name);
  const target = join(folder, name);
  if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
  const link = fs.readlinkSync(target);
  // Not `join`, which would cancel a '..' against a folder that is itself a link.
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

/**
 * Writes to a path or a descriptor, without buffering. A regular file appears under its name only on `close`.
 * Devices, pipes and descriptors are written directly, and a descriptor that was given stays open.
 */
export class FileSink implements Sink {
  private readonly path: string | undefined;
  private temporary: TemporaryFile | undefined;
  private opened: Descriptor | undefined;
  /** Undefined once closed or aborted. */
  private descriptor: number | undefined;
  private isComplete = false;

  constructor(output: string | URL | number) {
    if (typeof output === 'number') {
      this.descriptor = wholeNumber('a file descriptor', output, 0, 2 ** 31 - 1);
      return;
    }
    const path = pathOf(output);
    this.path = path;
    this.abortingOnError(() => {
      this.descriptor = this.open(path);
    });
  }

  private open(path: string): number {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    const canBeFile = old ? !old.isDirectory() : path !== '' && !path.endsWith('/');
    const target = canBeFile && !path.startsWith('\\\\.\\') ? followLinks(path) : undefined;
    if (typeof target === 'number') return target;
    if (target !== undefined && (!old || old.isFile())) this.temporary = new TemporaryFile(target, old);
    this.opened = this.temporary?.descriptor ?? new Descriptor(fs.openSync(path, 'w'));
    return this.opened.number;
  }

  write(bytes: Uint8Array): void {
    const descriptor = this.openDescriptor();
    this.abortingOnError(() => {
      for (let at = 0; at < bytes.length; ) {
        at += whenReady(() =>
          fs.writeSync(descriptor, bytes, at, Math.min(bytes.length - at, LARGEST_WRITE)),
        );
      }
    });
  }

  close(): void {
    if (this.isComplete) return;
    this.openDescriptor();
    this.descriptor = undefined;
    this.abortingOnError(() => (this.temporary ? this.temporary.commit() : this.opened?.close()));
    this.isComplete = true;
  }

  abort(): void {
    this.descriptor = undefined;
    this.temporary?.discard();
    try {
      this.opened?.close();
    } catch {
      // The descriptor is released all the same.
    }
  }

  private openDescriptor(): number {
    if (this.descriptor === undefined) throw new TypeError('the output has been closed or aborted');
    return this.descriptor;
  }

  /** The system's error is made to name the path that the user gave, rather than none or the temporary's. */
  private abortingOnError(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.abort();
      const failure = error as NodeJS.ErrnoException;
      if (this.path !== undefined && failure.syscall) {
        failure.message = `${failure.message.split(`, ${failure.syscall}`)[0]}, write '${this.path}'`;
        failure.path = this.path;
      }
      throw error;
    }
  }
}
