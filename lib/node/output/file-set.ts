import type { FileMember, FileName, FileOptions, FileSet } from '../../writer/files.js';
import { DirectOutput } from './direct-output.js';
import { PipesInStep } from './pipes-in-step.js';
import { prepareToPlace } from './placing.js';
import { Spool } from './spool.js';
import { ignoringErrors, naming } from './system.js';
import { ignoresCase, locate, type Target } from './target.js';
import { TemporaryFile } from './temporary-file.js';
import { canClearUp, type Owner } from './unfinished.js';

/** Regular files are written as temporaries, which take their places together. The rest is written directly. */
export class NodeFileSet implements FileSet {
  readonly #options: FileOptions;
  readonly #members = new Map<string | number, FileMember>();
  /** The first file of each path, when case and the composition of accents are left aside. */
  readonly #alike = new Map<string, TemporaryFile>();
  readonly #files: TemporaryFile[] = [];
  readonly #direct: DirectOutput[] = [];
  readonly #pipes: PipesInStep | undefined;
  #owner: Owner | undefined;
  #spool: Spool | undefined;

  constructor(options: FileOptions) {
    this.#options = options;
    this.#pipes = options.maxBacklog === undefined ? undefined : new PipesInStep(options.maxBacklog);
  }

  open(output: FileName): FileMember {
    const target = locate(output);
    const identity = target.kind === 'descriptor' ? target.descriptor : target.path;
    const member = this.#members.get(identity) ?? naming(target.name, () => this.#add(target));
    this.#members.set(identity, member);
    return member;
  }

  close(): void {
    try {
      const place = prepareToPlace(this.#files, this.#options);
      this.#spool?.close();
      for (const output of this.#direct) output.close();
      this.#pipes?.close();
      place();
    } finally {
      this.abort();
    }
  }

  abort(): void {
    for (const file of this.#files.splice(0)) file.discard();
    for (const output of this.#direct.splice(0)) ignoringErrors(() => output.close());
    this.#pipes?.abort();
    this.#spool?.close();
    this.#members.clear();
    this.#alike.clear();
  }

  #add(target: Target): FileMember {
    if (target.kind !== 'file') {
      const pipe = this.#pipes?.add(target);
      if (pipe) return pipe;
      const output = new DirectOutput(target);
      this.#direct.push(output);
      return output;
    }
    const folded = target.path.normalize().toLowerCase();
    const alike = this.#alike.get(folded);
    if (alike && ignoresCase(target.path)) return alike;
    this.#owner ??= { name: target.path };
    if (!canClearUp()) this.#spool ??= new Spool(target.path);
    const file = new TemporaryFile(target, this.#owner, this.#spool);
    this.#files.push(file);
    if (!alike) this.#alike.set(folded, file);
    return file;
  }
}
