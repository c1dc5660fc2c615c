// The package decodes a block at a time, from a function that gives it bits. It can't wait for more, so a block
// that runs past the input is begun again.
import { allocate, copyBytes, NO_BYTES } from '../../core/bytes.js';
import { SourceFault } from '../../core/errors.js';
import { Status } from '../transcoder.js';
import { type Bzip2, libraries, loaded } from './libraries.js';
import type { Coroutine, Input } from './transcoder.js';

const MAGIC = [0x42, 0x5a, 0x68];
const HEADER_SIZE = 4;
const BLOCK_UNIT = 100_000;
const OUT_OF_INPUT = Symbol('out of input');

/** Decodes bzip2 streams. Each block is checked before any of it is given out. */
export function* decodeBzip2(input: Input): Coroutine {
  const reader = new BlockReader(yield* loaded(libraries.bzip2), input);
  while (yield* input.need(1)) {
    input.beginUnit();
    const hasHeader = yield* input.need(HEADER_SIZE);
    if (!input.mayStartWith(MAGIC)) return yield* input.refuse();
    const status = hasHeader ? yield* reader.readStream() : Status.truncated;
    if (status !== Status.ended) return status;
  }
  return Status.ended;
}

class BlockReader {
  /** How many bits have been read from the input's start. */
  private position = 0;
  private scratch = new Int32Array(0);
  /** A block usually holds under 900 kB, but one of long runs up to 46 MB. */
  private content = NO_BYTES;
  private size = 0;

  constructor(
    private readonly bzip2: Bzip2,
    private readonly input: Input,
  ) {}

  *readStream(): Coroutine {
    const { bzip2, input, bits, write } = this;
    const units = this.attempt(() => bzip2.header(bits));
    if (typeof units !== 'number') return Status.corrupt;
    const blockSize = units * BLOCK_UNIT;
    if (this.scratch.length < blockSize) this.scratch = new Int32Array(blockSize);
    // Text shrinks to well under half.
    for (let checksum = 0, wanted = blockSize / 2; ; ) {
      yield* input.need(wanted);
      const result = this.attempt(() => bzip2.decompress(bits, write, this.scratch, blockSize, checksum));
      if (result === null) return Status.ended;
      if (result === undefined) return Status.corrupt;
      if (result === OUT_OF_INPUT) {
        if (input.finished) return Status.truncated;
        // No symbol takes more than 20 bits. This bounds the memory for an endless table of codes.
        if (input.available > 3 * blockSize) return Status.corrupt;
        wanted = 2 * input.available;
      } else {
        checksum = result;
        yield this.content.subarray(0, this.size);
      }
    }
  }

  /** Uses up the input that `step` read, unless it ran out or, giving undefined, met a fault. */
  private attempt<Result>(step: () => Result): Result | typeof OUT_OF_INPUT | undefined {
    const before = this.position;
    this.size = 0;
    try {
      const result = step();
      this.input.start += this.position >> 3;
      this.position &= 7;
      return result;
    } catch (thrown) {
      if (thrown instanceof SourceFault) throw thrown;
      this.position = before;
      return thrown === OUT_OF_INPUT ? OUT_OF_INPUT : undefined;
    }
  }

  /** Up to 32 bits, the highest first. */
  private readonly bits = (count: number | null): number => {
    const { bytes, start, end } = this.input;
    const { position } = this;
    if (count === null) return this.bits(-position & 7);
    if (count > 24) return (this.bits(count - 16) << 16) | this.bits(16);
    if (position + count > 8 * (end - start)) throw OUT_OF_INPUT;
    this.position = position + count;
    const at = start + (position >> 3);
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return (word >>> (32 - count - (position & 7))) & ((1 << count) - 1);
  };

  private readonly write = (byte: number): void => {
    if (this.size === this.content.length) {
      const larger = allocate(Math.max(2 * this.size, 65536));
      copyBytes(this.content, 0, this.size, larger, 0);
      this.content = larger;
    }
    this.content[this.size++] = byte;
  };
}
