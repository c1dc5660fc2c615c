// gzip members and BGZF blocks, in any order, and the gaps between them. native/io/codec/gzip_decoder.cc has the
// same rules.
import { readUnsigned } from '../../core/bytes.js';
import { host } from '../../core/host.js';
import { HEADER_SIZE, inflateWithZlib, isBlockHeader, statedBlockSize, TRAILER_SIZE } from '../bgzf-block.js';
import { Notice, Status } from '../transcoder.js';
import { Inflater } from './inflater.js';
import { libraries } from './libraries.js';
import type { Coroutine, Input } from './transcoder.js';

const MAGIC = [0x1f, 0x8b];
const DEFLATE = 8;
const FIXED_HEADER_SIZE = 10;
const Flag = { checksum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

/** Where the first zero and the first white space are, in a run of both where a member could start. */
interface Gap {
  zero?: number;
  whiteSpace?: number;
}

/** Decodes gzip and BGZF. */
export function* decodeGzip(input: Input): Coroutine {
  const { notices } = input;
  let inflater: Inflater | undefined;
  let last: 'member' | 'block' | 'empty block' = 'member';
  for (;;) {
    const gap: Gap = yield* skipGap(input, last === 'block');
    input.unitOffset = gap.zero ?? input.offset;
    // BGZF has no padding before its end block. Zeros there are what a failed copy leaves of lost blocks.
    if (gap.zero !== undefined && last === 'block') return Status.zerosForBlock;
    // No member is shorter than a BGZF header, so this never waits for bytes that belong to the next one.
    const isBlock = (yield* input.need(HEADER_SIZE)) && isBlockHeader(input.bytes, input.start);
    if (!input.mayStartWith(MAGIC)) return yield* input.refuse();
    if (gap.zero !== undefined && isBlock && last === 'empty block') return Status.zerosForBlock;
    notices[Notice.whiteSpace] ??= gap.whiteSpace;
    if (input.available === 0) return last === 'block' ? Status.endedWithoutEndBlock : Status.ended;
    notices[Notice.zerosBetweenMembers] ??= gap.zero;

    input.beginUnit();
    if (isBlock) {
      const size = statedBlockSize(input.bytes, input.start);
      if (size === undefined) return Status.corrupt;
      if (!(yield* input.need(size))) return Status.truncated;
      const content = inflateWithZlib(input.take(size));
      if (!content) return Status.corrupt;
      last = content.length > 0 ? 'block' : 'empty block';
      yield content;
    } else {
      inflater ??= new Inflater(input);
      const status = yield* decodeMember(input, inflater);
      if (status !== Status.ended) return status;
      last = 'member';
    }
  }
}

function* skipGap(input: Input, stopsAtZero: boolean): Coroutine<Gap> {
  const gap: Gap = {};
  while (input.available > 0 || (yield* input.need(1))) {
    const byte = input.bytes[input.start];
    if (byte === 0) gap.zero ??= input.offset;
    else if (byte === 0x20 || (byte >= 0x09 && byte <= 0x0d)) gap.whiteSpace ??= input.offset;
    else break;
    if (byte === 0 && stopsAtZero) break;
    input.start++;
  }
  return gap;
}

function* decodeMember(input: Input, inflater: Inflater): Coroutine {
  let status = yield* skipHeader(input);
  if (status === Status.ended) status = yield* inflater.inflate();
  if (status !== Status.ended) return status;
  for (const expected of [inflater.checksum, inflater.size % 2 ** 32]) {
    if (!(yield* input.need(TRAILER_SIZE / 2))) return Status.truncated;
    if (readUnsigned(input.take(4), 0, 4) !== expected) return Status.corrupt;
  }
  return Status.ended;
}

/** Checks and passes over a member's header (RFC 1952), in constant memory. */
function* skipHeader(input: Input): Coroutine {
  if (!(yield* input.need(4))) return Status.truncated;
  const [, , method, flags] = input.peek(4);
  if (method !== DEFLATE || flags & Flag.reserved) return Status.corrupt;
  let checksum = 0;
  const skip = (count: number) => {
    const skipped = input.take(count);
    if (flags & Flag.checksum) checksum = libraries.crc32(skipped, checksum);
  };

  let size = FIXED_HEADER_SIZE;
  if (flags & Flag.extra) {
    if (!(yield* input.need(size + 2))) return Status.truncated;
    size += 2 + readUnsigned(input.bytes, input.start + size, 2);
  }
  if (!(yield* input.need(size))) return Status.truncated;
  skip(size);
  for (const text of [Flag.name, Flag.comment]) {
    for (let zero = -1; flags & text && zero < 0; ) {
      if (!(yield* input.need(1))) return Status.truncated;
      zero = host.indexOf(input.peek(input.available), 0, 0);
      skip(zero < 0 ? input.available : zero + 1);
    }
  }
  if (!(flags & Flag.checksum)) return Status.ended;
  if (!(yield* input.need(2))) return Status.truncated;
  return readUnsigned(input.take(2), 0, 2) === (checksum & 0xffff) ? Status.ended : Status.corrupt;
}
