import { NO_BYTES } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import { Status } from '../transcoder.js';
import { libraries, loaded } from './libraries.js';
import type { Coroutine, Input } from './transcoder.js';
import { XzEmbedded, XzResult } from './xz-embedded.js';

const MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00];
/** Streams, and the zeros that may follow them, are multiples of this. */
const UNIT = 4;
/** "Z", with which every stream ends. */
const LAST_BYTE = 0x5a;

const FAULTS: Record<number, Status> = {
  [XzResult.outOfMemory]: Status.outOfMemory,
  [XzResult.memoryLimit]: Status.memoryLimit,
  [XzResult.unsupported]: Status.unsupported,
};

/** Decodes xz streams. */
export function* decodeXz(input: Input): Coroutine {
  const decoder = new XzEmbedded(yield* loaded(libraries.xz));
  for (;;) {
    while ((input.available > 0 || (yield* input.need(1))) && input.bytes[input.start] === 0) input.start++;
    if (input.offset % UNIT !== 0) return Status.corrupt;
    if (input.available === 0) return Status.ended;
    yield* input.need(MAGIC.length);
    if (!input.mayStartWith(MAGIC)) return yield* input.refuse();
    input.beginUnit();
    const status = yield* decodeStream(input, decoder);
    if (status !== Status.ended) return status;
  }
}

/** The input up to the first place where a stream could end. The decoder would run past one without a word. */
function nextPiece(input: Input, size: number): Uint8Array {
  const piece = input.peek(size);
  let at = host.indexOf(piece, LAST_BYTE, 0);
  while (at >= 0 && ((input.offset + at + 1) % UNIT !== 0 || (at > 0 && piece[at - 1] !== LAST_BYTE - 1))) {
    at = host.indexOf(piece, LAST_BYTE, at + 1);
  }
  return at < 0 ? piece : piece.subarray(0, at + 1);
}

function* decodeStream(input: Input, decoder: XzEmbedded): Coroutine {
  // Pieces take turns with calls without input, which draw out the rest of the output and ask if that was all.
  for (let feeds = true; ; ) {
    if (feeds && !(yield* input.need(1))) return Status.truncated;
    const { result, used, output } = decoder.run(feeds ? nextPiece(input, decoder.bufferSize) : NO_BYTES);
    input.start += used;
    yield output;
    if (result === XzResult.ended) return Status.ended;
    if (result !== XzResult.ok && result !== XzResult.stuck) return FAULTS[result] ?? Status.corrupt;
    feeds = !feeds && output.length < decoder.bufferSize;
  }
}
