// xz-decompress is XZ Embedded in WebAssembly. Its own stream is asynchronous, and holds a lock of the whole
// process while it is open, so the two files of a pair would wait for each other. We run its module ourselves.
import { SourceFault } from '../../core/errors.js';
import type { XzPackage } from './libraries.js';

interface Exports {
  memory: { buffer: ArrayBuffer };
  create_context(): number;
  supply_input(context: number, size: number): void;
  get_next_output(context: number): number;
}

declare const WebAssembly: {
  instantiate: unknown;
  Module: new (code: ArrayBuffer) => object;
  Instance: new (module: object) => { exports: Exports };
};

/** The results of xz.h. `ended` comes only without input, and `stuck` is no fault. */
export const XzResult = { ok: 0, ended: 1, outOfMemory: 3, memoryLimit: 4, unsupported: 6, stuck: 8 };

/** The words of a context: the size of both buffers, then each one's address and how far it is used. */
const Word = { bufferSize: 0, input: 1, inputUsed: 2, output: 4, outputSize: 5 };

let compiled: object | undefined;

/** The package shows its code only to `WebAssembly.instantiate`, which it calls before its first `await`. */
function compile(xz: XzPackage): object {
  if (typeof WebAssembly === 'undefined') {
    throw new SourceFault('CODEC_NOT_LOADED', 'xz needs WebAssembly or the native codecs');
  }
  const { instantiate } = WebAssembly;
  let code = new ArrayBuffer(0);
  WebAssembly.instantiate = (given: ArrayBuffer) => {
    code = given;
    return new Promise(() => {});
  };
  try {
    xz._getModuleInstance();
  } finally {
    WebAssembly.instantiate = instantiate;
  }
  return new WebAssembly.Module(code);
}

/** One decoder, in a memory of its own that goes when it does. */
export class XzEmbedded {
  /** The most input that `run` takes, and the most output that it gives. */
  readonly bufferSize: number;
  private readonly exports: Exports;
  private readonly context: number;

  constructor(xz: XzPackage) {
    compiled ??= compile(xz);
    this.exports = new WebAssembly.Instance(compiled).exports;
    this.context = this.exports.create_context();
    this.bufferSize = this.words[Word.bufferSize];
  }

  /** A new view each time, as the memory may have grown. */
  private get words(): Uint32Array {
    return new Uint32Array(this.exports.memory.buffer, this.context, 6);
  }

  /** Goes on until the input is used or the output is full. `output` is valid until the next call. */
  run(input: Uint8Array): { result: number; used: number; output: Uint8Array } {
    const { exports, context } = this;
    new Uint8Array(exports.memory.buffer).set(input, this.words[Word.input]);
    this.words[Word.outputSize] = 0;
    exports.supply_input(context, input.length);
    const result = exports.get_next_output(context);
    const { words } = this;
    const output = new Uint8Array(exports.memory.buffer, words[Word.output], words[Word.outputSize]);
    return { result, used: words[Word.inputUsed], output };
  }
}
