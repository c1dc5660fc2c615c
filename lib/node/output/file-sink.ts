import type { Sink } from '../../core/stages.js';
import type { FileMember, FileName, FileOptions } from '../../writer/files.js';
import { NodeFileSet } from './file-set.js';

/**
 * Writes to a path or a descriptor, without buffering. A regular file appears under its name only on `close`.
 * Devices, pipes and descriptors are written directly, and a descriptor that was given stays open.
 */
export class FileSink implements Sink {
  readonly #set: NodeFileSet;
  /** Undefined once closed or aborted. */
  #member: FileMember | undefined;
  #isComplete = false;

  constructor(output: FileName, options: FileOptions = {}) {
    this.#set = new NodeFileSet(options);
    this.#abortingOnError(() => {
      this.#member = this.#set.open(output);
    });
  }

  get isDirect(): boolean {
    return this.#openMember().isDirect;
  }

  write(bytes: Uint8Array): void {
    const member = this.#openMember();
    this.#abortingOnError(() => member.write(bytes));
  }

  close(): void {
    if (this.#isComplete) return;
    this.#openMember();
    this.#member = undefined;
    this.#set.close();
    this.#isComplete = true;
  }

  abort(): void {
    this.#member = undefined;
    this.#set.abort();
  }

  #openMember(): FileMember {
    if (!this.#member) throw new TypeError('the output has been closed or aborted');
    return this.#member;
  }

  #abortingOnError(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.abort();
      throw error;
    }
  }
}
