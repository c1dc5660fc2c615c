// gzip members and BGZF blocks, in any order. node:zlib is the faster inflater, but can't stream
// synchronously, so it gets the blocks and pako gets members of unknown size.
import type { ZStream } from 'pako';
import { allocate } from '../../core/bytes.js';
import { HEADER_SIZE, inflateWithZlib, isBlockHeader, statedBlockSize } from '../bgzf-block.js';
import { Status } from '../transcoder.js';
import { libraries } from './libraries.js';
import type { Coroutine, Input } from './transcoder.js';

/** zlib's way to ask for a gzip wrapper and a 32 KiB window. */
const GZIP_WINDOW_BITS = 16 + 15;
const OUTPUT_SIZE = 128 * 1024;

/** Decodes gzip and BGZF. */
export function* decodeGzip(input: Input): Coroutine {
  let stream: ZStream | undefined;
  let ending: Status = Status.ended;
  while (yield* skipPadding(input)) {
    input.beginUnit();
    // No member is shorter than a BGZF header, so this never waits for bytes that belong to the next one.
    const hasHeader = yield* input.need(HEADER_SIZE);
    const { bytes, start } = input;
    if (bytes[start] !== 0x1f || (input.available > 1 && bytes[start + 1] !== 0x8b))
      return Status.trailingGarbage;
    if (hasHeader && isBlockHeader(bytes, start)) {
      const size = statedBlockSize(bytes, start);
      if (size === undefined) return Status.corrupt;
      if (!(yield* input.need(size))) return Status.truncated;
      const content = inflateWithZlib(input.take(size));
      if (!content) return Status.corrupt;
      ending = content.length > 0 ? Status.endedWithoutEndBlock : Status.ended;
      yield content;
    } else {
      stream ??= openStream();
      ending = yield* inflateMember(input, stream);
      if (ending !== Status.ended) break;
    }
  }
  return ending;
}

/** Returns whether anything follows the zeros. */
function* skipPadding(input: Input): Coroutine<boolean> {
  while (yield* input.need(1)) {
    while (input.start < input.end && input.bytes[input.start] === 0) input.start++;
    if (input.available > 0) return true;
  }
  return false;
}

function openStream(): ZStream {
  const pako = libraries.pako();
  const stream = new pako.ZStream();
  stream.output = allocate(OUTPUT_SIZE);
  pako.zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  return stream;
}

function* inflateMember(input: Input, stream: ZStream): Coroutine {
  const { zlibInflate, zlibInflateReset, Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END } = libraries.pako();
  zlibInflateReset(stream);
  for (;;) {
    stream.input = input.bytes;
    stream.next_in = input.start;
    stream.avail_in = input.available;
    stream.next_out = 0;
    stream.avail_out = OUTPUT_SIZE;
    const result = zlibInflate(stream, Z_NO_FLUSH);
    input.start = stream.next_in;
    yield stream.output.subarray(0, stream.next_out);
    if (result === Z_STREAM_END) return Status.ended;
    if (result !== Z_OK && result !== Z_BUF_ERROR) return Status.corrupt;
    if (stream.avail_out > 0 && !(yield* input.need(1))) return Status.truncated;
  }
}
