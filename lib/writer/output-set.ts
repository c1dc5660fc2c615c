import type { Sink } from '../core/stages.js';
import { type FileMember, type FileOptions, type FileSet, fileOutput, type StoredSink } from './files.js';
import { MemoryOutput, openMemory } from './memory-output.js';
import type { Output } from './output.js';

/** The outputs of one writer, in files or in memory. None appears before all are complete. */
export class OutputSet {
  #files: FileSet | undefined;
  readonly #memories = new Map<MemoryOutput, Sink & FileMember>();
  readonly #stages: Sink[] = [];

  constructor(private readonly options: FileOptions) {}

  /** The same object for all names of one output. */
  open(output: Output): FileMember {
    if (output instanceof MemoryOutput) {
      const memory = this.#memories.get(output) ?? { ...openMemory(output), isDirect: false };
      this.#memories.set(output, memory);
      return memory;
    }
    this.#files ??= fileOutput.openSet(this.options);
    return this.#files.open(output);
  }

  /** The sink that `wrap` puts over `member`, such as a compressor. It is closed or aborted with the set. */
  stage(member: FileMember, wrap: (sink: StoredSink) => Sink): Sink {
    const sink = wrap({
      isDirect: member.isDirect,
      write: (bytes) => member.write(bytes),
      close() {},
      abort() {},
    });
    this.#stages.push(sink);
    return sink;
  }

  close(): void {
    for (const stage of this.#stages) stage.close();
    this.#files?.close();
    for (const memory of this.#memories.values()) memory.close();
  }

  abort(): void {
    for (const stage of this.#stages) stage.abort();
    this.#files?.abort();
    for (const memory of this.#memories.values()) memory.abort();
  }
}
