import { errorCode } from '../../core/errors.js';
import type { FileMember } from '../../writer/files.js';
import { fs } from '../builtins.js';
import { Descriptor } from '../descriptor.js';
import type { Spool } from './spool.js';
import { changedMeanwhile, ignoringErrors, naming, writeAll } from './system.js';
import { type FileTarget, hiddenName } from './target.js';
import { forgetUnfinished, noteUnfinished, type Owner } from './unfinished.js';

/** The temporaries of this thread that hold a descriptor between writes. The others open one each time. */
const holders = new Set<TemporaryFile>();
let mostHolders: number | undefined;
/** Few, as the program needs descriptors too, and macOS allows 256 by default. */
const FEW_HOLDERS = 32;
const MANY_HOLDERS = 1024;

/** Linux tells how many descriptors a process may have, of which this takes an eighth. */
function allowedHolders(): number {
  try {
    const limit = /^Max open files +(\d+)/m.exec(fs.readFileSync('/proc/self/limits', 'latin1'))?.[1];
    return Math.min(Math.max(Number(limit ?? 0) / 8, FEW_HOLDERS), MANY_HOLDERS);
  } catch {
    return FEW_HOLDERS;
  }
}

/** A hidden file beside its target, which takes the target's place once complete. */
export class TemporaryFile implements FileMember {
  readonly isDirect = false;
  readonly name: string;
  readonly target: string;
  readonly path: string;
  size = 0;
  /** Until it is known who may read the old file, only the owner may read its successor. */
  readonly #mode: number;
  #descriptor: Descriptor | undefined;
  #failure: unknown;
  #spooled: { spool: Spool; ranges: number[] } | undefined;

  /** With a `spool`, the file is made only by `finish`. */
  constructor({ name, path, old }: FileTarget, owner: Owner, spool: Spool | undefined) {
    this.name = name;
    this.target = path;
    this.path = hiddenName(path);
    this.#mode = old ? 0o600 : 0o666;
    // A rename would replace a write-protected file too.
    if (old) fs.accessSync(path, fs.constants.W_OK);
    noteUnfinished(this.path, owner);
    try {
      this.#open('ax+');
      if (!spool) this.#rest();
      else {
        this.release();
        fs.unlinkSync(this.path);
        this.#spooled = { spool, ranges: [] };
      }
    } catch (error) {
      if (errorCode(error) === 'EEXIST') forgetUnfinished(this.path);
      this.discard();
      throw error;
    }
  }

  write(bytes: Uint8Array): void {
    naming(this.name, () => {
      if (this.#spooled) this.#spooled.spool.add(bytes, this.#spooled.ranges);
      else {
        this.#add(bytes);
        this.#rest();
      }
    });
  }

  /** Makes sure that the file holds all that was written. */
  finish(): void {
    const spooled = this.#spooled;
    this.#spooled = undefined;
    if (spooled) this.#open('ax+');
    spooled?.spool.read(spooled.ranges, (bytes) => this.#add(bytes));
    // Closing is when a network file system reports a full disk.
    this.release();
    if (this.#failure) throw this.#failure;
    if (fs.lstatSync(this.path).size !== this.size) throw changedMeanwhile();
  }

  /** Valid until `release`. */
  descriptor(): number {
    // Not created again if someone has removed it, and not followed if someone has put a link there.
    const { O_RDWR, O_APPEND, O_NOFOLLOW = 0 } = fs.constants;
    return (this.#descriptor ?? this.#open(O_RDWR | O_APPEND | O_NOFOLLOW)).number;
  }

  release(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    holders.delete(this);
    descriptor?.close();
  }

  /** Leaves the file to the user, or notes that it has been renamed. */
  keep(): void {
    forgetUnfinished(this.path);
  }

  /** Never throws, and leaves a file that is kept. */
  discard(): void {
    ignoringErrors(() => this.release());
    if (forgetUnfinished(this.path)) ignoringErrors(() => fs.unlinkSync(this.path));
  }

  #add(bytes: Uint8Array): void {
    writeAll(this.descriptor(), bytes);
    this.size += bytes.length;
  }

  /** Gives up the descriptor for another file's sake, so a failure is kept for this one's `finish`. */
  #yield(): void {
    try {
      this.release();
    } catch (error) {
      this.#failure = error;
    }
  }

  #rest(): void {
    if (holders.size >= FEW_HOLDERS) mostHolders ??= allowedHolders();
    if (holders.size < (mostHolders ?? FEW_HOLDERS)) holders.add(this);
    else if (!holders.has(this)) this.release();
  }

  #open(flags: string | number): Descriptor {
    for (;;) {
      try {
        this.#descriptor = new Descriptor(fs.openSync(this.path, flags, this.#mode));
        return this.#descriptor;
      } catch (error) {
        if (holders.size === 0 || (errorCode(error) !== 'EMFILE' && errorCode(error) !== 'ENFILE'))
          throw error;
        mostHolders = 0;
        for (const holder of holders) holder.#yield();
      }
    }
  }
}
