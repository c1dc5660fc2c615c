// fzstd decodes the blocks. It checks neither sizes nor checksums, and sets no bound on its output or its
// window, so the frames are walked here and it is given one block at a time.

import type { Decompress } from 'fzstd';
import { readUnsigned } from '../../core/bytes.js';
import { Status } from '../transcoder.js';
import { History } from './history.js';
import { libraries, loaded } from './libraries.js';
import type { Coroutine, Input } from './transcoder.js';
import { Xxh64 } from './xxh64.js';
import {
  BLOCK_HEADER_SIZE,
  type FrameHeader,
  headerLength,
  MAGIC,
  MAX_BLOCK_SIZE,
  parseHeader,
  windowDescriptor,
} from './zstd-frame.js';

const MAX_WINDOW = 128 * 2 ** 20;
/** fzstd misreads matches that reach back 64 MiB. */
const MAX_HISTORY = 32 * 2 ** 20;
const SKIPPABLE_MAGIC = [0x50, 0x2a, 0x4d, 0x18];
const RUN_BLOCK = 1;
const RESERVED_BLOCK = 3;

/** Decodes zstd frames, and passes over skippable ones. */
export function* decodeZstd(input: Input): Coroutine {
  while (yield* input.need(1)) {
    input.beginUnit();
    yield* input.need(MAGIC.length);
    const head = input.peek(MAGIC.length);
    let status: Status;
    if (input.mayStartWith(MAGIC)) {
      status = yield* decodeFrame(input);
    } else if (head.every((byte, index) => (index ? byte : byte & 0xf0) === SKIPPABLE_MAGIC[index])) {
      status = yield* skipFrame(input);
    } else {
      status = yield* input.refuse();
    }
    if (status !== Status.ended) return status;
  }
  return Status.ended;
}

function* skipFrame(input: Input): Coroutine {
  if (!(yield* input.need(8))) return Status.truncated;
  for (let left = readUnsigned(input.take(8), 4, 4); left > 0; left -= input.take(left).length) {
    if (!(yield* input.need(1))) return Status.truncated;
  }
  return Status.ended;
}

function* decodeFrame(input: Input): Coroutine {
  if (!(yield* input.need(MAGIC.length + 1))) return Status.truncated;
  const length = headerLength(input.bytes[input.start + MAGIC.length]);
  if (!(yield* input.need(length))) return Status.truncated;
  const header = parseHeader(input.take(length));
  if (!header) return Status.corrupt;
  if (header.needsDictionary) return Status.needsDictionary;
  if (header.windowSize > MAX_WINDOW) return Status.windowTooLarge;

  const hash = header.hasChecksum ? new Xxh64() : undefined;
  const status = yield* decodeBlocks(input, header, hash);
  if (status !== Status.ended || !hash) return status;
  if (!(yield* input.need(4))) return Status.truncated;
  return readUnsigned(input.take(4), 0, 4) === hash.low32() ? Status.ended : Status.corrupt;
}

function* decodeBlocks(input: Input, header: FrameHeader, hash: Xxh64 | undefined): Coroutine {
  const { windowSize, contentSize } = header;
  const blockLimit = Math.min(windowSize, MAX_BLOCK_SIZE);
  const fzstd = yield* loaded(libraries.fzstd);
  const decodeBlock = blockDecoder(
    fzstd.Decompress,
    Math.min(windowSize, contentSize ?? windowSize, MAX_HISTORY),
  );
  let total = 0;
  for (let last = false; !last; ) {
    if (!(yield* input.need(BLOCK_HEADER_SIZE))) return Status.truncated;
    const fields = readUnsigned(input.bytes, input.start, BLOCK_HEADER_SIZE);
    const type = (fields >> 1) & 3;
    const size = fields >> 3;
    last = (fields & 1) === 1;
    if (type === RESERVED_BLOCK || size > blockLimit) return Status.corrupt;
    const length = BLOCK_HEADER_SIZE + (type === RUN_BLOCK ? 1 : size);
    if (!(yield* input.need(length))) return Status.truncated;
    const block = input.take(length);
    const content = size === 0 ? block.subarray(0, 0) : decodeBlock(block);
    if (!content || content.length > blockLimit) return Status.corrupt;
    total += content.length;
    if (contentSize !== undefined && (last ? total !== contentSize : total > contentSize))
      return Status.corrupt;
    if (windowSize > MAX_HISTORY && total > MAX_HISTORY) return Status.windowTooLarge;
    hash?.update(content);
    yield content;
  }
  return Status.ended;
}

/** fzstd's private state of a frame: its window, and where the content so far ends in that. */
interface FrameState {
  w: Uint8Array;
  e: number;
}

/**
 * Makes a function from each block of one frame, with its header, to its content, or undefined if corrupt.
 * fzstd moves its whole window after each block, however small the block. So it
 * decodes against our history, and is then left the block itself as the window to move.
 */
function blockDecoder(
  Decoder: typeof Decompress,
  windowSize: number,
): (block: Uint8Array) => Uint8Array | undefined {
  const history = new History(windowSize);
  let content: Uint8Array | undefined;
  const decoder = new Decoder((bytes) => {
    state.w = content = bytes;
  });
  // fzstd waits for 18 bytes before it starts, so this header has every optional field, as zeros.
  const header = new Uint8Array(18);
  header.set([...MAGIC, 0xc3, windowDescriptor(Math.min(windowSize, MAX_BLOCK_SIZE))]);
  decoder.push(header);
  const state = (decoder as unknown as { s: FrameState }).s;
  return (block) => {
    if (content) history.append(content);
    content = undefined;
    state.w = history.bytes;
    state.e = history.end;
    try {
      // Only joining two pieces makes fzstd empty its list of leftovers, which else grows with each block.
      decoder.push(block.subarray(0, 1));
      decoder.push(block.subarray(1));
    } catch {
      return undefined;
    }
    return content;
  };
}
