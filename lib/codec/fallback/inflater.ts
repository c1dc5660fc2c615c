// Inflates a deflate stream (RFC 1951). pako can do all of it, and decides every fault. A host's own zlib is much
// faster, but can't stream synchronously, so it is given the blocks that are at hand, one at a time.
import type { ZStream } from 'pako';
import { allocate } from '../../core/bytes.js';
import { Status } from '../transcoder.js';
import { History } from './history.js';
import { type InflatedBlock, libraries } from './libraries.js';
import type { Coroutine, Input } from './transcoder.js';

/** zlib's way to ask for a stream without a wrapper, and a 32 KiB window. */
export const RAW_WINDOW_BITS = -15;
/** The numbers of zlib.h. */
export const Zlib = { noFlush: 0, finish: 4, block: 5, ok: 0, streamEnd: 1, bufferError: -5 } as const;
/** What `ZStream.data_type` holds: the bits that are left of the last byte, and two flags. */
const Position = { unusedBits: 63, inLastBlock: 64, betweenBlocks: 128 };

/** How much input is worth having at hand, and so the largest block that the host is given. */
export const INFLATE_READ_AHEAD = 512 * 1024;
const WINDOW_SIZE = 32 * 1024;
const OUTPUT_SIZE = 128 * 1024;
const FIRST_GUESS = 48 * 1024;
/** For less content than this, a call to the host costs more than it saves. */
const SMALL_BLOCK = 4096;
/** After so many small or refused blocks in a row, pako keeps the stream for so much content. */
const PATIENCE = 3;
const LONG_TURN = 1024 * 1024;

/** A block of 93 bits with codes of its own, and one of 10 bits with the fixed codes. Both are empty. */
const EMPTY_BLOCKS = { dynamic: 0x35ffc10000000000081e004n, fixed: 0b10n };

/** Empty blocks that end `bit` bits into a byte, and then the rest of `byte`. It lets zlib start at any bit. */
export function leadIn(bit: number, byte: number): Uint8Array {
  let [bits, length] = bit % 2 ? [EMPTY_BLOCKS.dynamic, 93] : [0n, 0];
  for (; length % 8 !== bit; length += 10) bits |= EMPTY_BLOCKS.fixed << BigInt(length);
  bits |= BigInt(byte >> bit) << BigInt(length);
  return Uint8Array.from({ length: (length >> 3) + 1 }, (_, index) =>
    Number((bits >> BigInt(8 * index)) & 255n),
  );
}

/** Inflates one stream after another, from the same input. */
export class Inflater {
  /** The CRC-32 and the size of the stream's content so far. */
  checksum = 0;
  size = 0;
  private readonly history = new History(WINDOW_SIZE);
  /** Between blocks: how many bits of the input's first byte are used. */
  private bit = 0;
  /** How much input the next block is likely to stay within. */
  private guess = FIRST_GUESS;
  private stream: ZStream | undefined;

  constructor(private readonly input: Input) {}

  /** Leaves the input at the byte after the stream. */
  *inflate(): Coroutine {
    const { input } = this;
    const followsSmallStream = this.size > 0 && this.size < SMALL_BLOCK;
    this.checksum = this.size = this.bit = this.history.end = 0;
    // How many turns in a row the host has been of no use.
    for (let misses = followsSmallStream ? PATIENCE : 0; ; ) {
      const block = misses < PATIENCE ? this.askHost() : undefined;
      const size = block?.content.length;
      if (size !== 0) misses = size && size >= SMALL_BLOCK ? 0 : misses + 1;
      if (block) {
        // Small blocks often come between large ones.
        this.guess = Math.ceil(Math.max(block.end / 6 + 1024, 0.98 * this.guess));
        input.start += block.isLast ? Math.ceil(block.end / 8) : block.end >> 3;
        this.bit = block.end & 7;
        yield this.noted(block.content);
        if (block.isLast) return Status.ended;
        continue;
      }
      const isLong = misses > PATIENCE;
      const status = yield* this.askPako(libraries.inflateBlock ? Number(isLong) * LONG_TURN : Infinity);
      if (status !== undefined) return status;
      if (isLong) misses = PATIENCE - 1;
    }
  }

  /** It never waits for input: the producer may be waiting for the records that are already here. */
  private askHost(): InflatedBlock | undefined {
    const { input, bit, guess } = this;
    if (!libraries.inflateBlock || (input.available < guess && !input.finished)) return undefined;
    for (let size = guess; ; size *= 4) {
      const block = libraries.inflateBlock(input.peek(size), bit, this.history.recent);
      if (block || size >= Math.min(input.available, INFLATE_READ_AHEAD)) return block;
    }
  }

  /** Goes on to the end of a block after at least `least` bytes. Returns a status only if the stream is over. */
  private *askPako(least: number): Coroutine<Status | undefined> {
    const { input } = this;
    const stream = this.resumePako();
    for (const goal = this.size + least; ; ) {
      const mayStop = this.size >= goal;
      const result = this.runPako(stream, input.peek(input.available), mayStop ? Zlib.block : Zlib.noFlush);
      const unused = stream.data_type & Position.unusedBits;
      const state = stream.data_type & (Position.betweenBlocks | Position.inLastBlock);
      const isBetween = result === Zlib.ok && state === Position.betweenBlocks;
      // The byte that the block ends in must still be in the input.
      const stops = mayStop && isBetween && unused < 8 && stream.next_in > 0;
      input.start += stream.next_in - Number(stops && unused > 0);
      this.bit = -unused & 7;
      yield this.noted(stream.output.subarray(0, stream.next_out));
      if (stops) return undefined;
      if (result === Zlib.streamEnd) return Status.ended;
      if (result !== Zlib.ok && result !== Zlib.bufferError) return Status.corrupt;
      const isStarved = stream.avail_out > 0 && !(result === Zlib.ok && state & Position.betweenBlocks);
      if (isStarved && !(yield* input.need(1))) return Status.truncated;
    }
  }

  private resumePako(): ZStream {
    const pako = libraries.pako();
    if (!this.stream) {
      this.stream = new pako.ZStream();
      this.stream.output = allocate(OUTPUT_SIZE);
      pako.zlibInflateInit2(this.stream, RAW_WINDOW_BITS);
    }
    pako.zlibInflateReset(this.stream);
    if (this.size > 0) pako.zlibInflateSetDictionary(this.stream, this.history.recent);
    // The rest of a byte holds no whole symbol, and a fault in it shows again at the next call.
    if (this.bit > 0) this.runPako(this.stream, leadIn(this.bit, this.input.take(1)[0]), Zlib.noFlush);
    return this.stream;
  }

  private runPako(stream: ZStream, deflated: Uint8Array, flush: 0 | 5): number {
    stream.input = deflated;
    stream.next_in = stream.next_out = 0;
    stream.avail_in = deflated.length;
    stream.avail_out = OUTPUT_SIZE;
    return libraries.pako().zlibInflate(stream, flush);
  }

  private noted(content: Uint8Array): Uint8Array {
    if (content.length === 0) return content;
    this.checksum = libraries.crc32(content, this.checksum);
    this.size += content.length;
    this.history.append(content);
    return content;
  }
}
