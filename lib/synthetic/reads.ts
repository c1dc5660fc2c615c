import { allocate, LINE_FEED, PLUS } from '../core/bytes.js';
import { type HostBytes, host } from '../core/host.js';
import { latin1Bytes } from '../core/text.js';
import { Letters, MOST_LETTERS } from './letters.js';
import { Random } from './random.js';
import { expectedSize, HEADER_PREFIX, indexWidth } from './size.js';
import { completeOptions, type SyntheticOptions } from './synthetic-options.js';

const CHUNK_SIZE = 128 * 1024;

/** Lengths have a generator of their own, so the output's size can be had without making it. */
function lengthsOf({ seed, minLength, maxLength }: Required<SyntheticOptions>): () => number {
  const random = new Random(seed, 0);
  return () => random.between(minLength, maxLength);
}

/** Adds one to the index that ends a header line. */
function countUp(header: Uint8Array): void {
  let at = header.length - 2;
  while (header[at] === 0x39) header[at--] = 0x30;
  header[at]++;
}

/** Synthetic FASTQ in constant memory, however long a read is. A chunk is borrowed until the next step. */
export function* syntheticChunks(options: Required<SyntheticOptions>): Generator<Uint8Array, void> {
  // A chunk is passed on once it is full, and has room for the one step that may go past that.
  const bytes = new Uint8Array(CHUNK_SIZE + 2 * MOST_LETTERS);
  const letters = new Letters(options, new DataView(bytes.buffer));
  const nextLength = lengthsOf(options);
  const header = latin1Bytes(`${HEADER_PREFIX}${'0'.repeat(indexWidth(options.numReads))}\n`);
  let end = 0;
  for (let index = 0; index < options.numReads; index++, countUp(header)) {
    const length = nextLength();
    bytes.set(header, end);
    end += header.length;
    for (let line = 0; line < 2; line++) {
      let from = 0;
      do {
        const count = Math.min(length - from, MOST_LETTERS);
        if (line === 0) letters.putBases(end, count);
        else letters.putQualities(end, count, from, length);
        from += count;
        end += count;
        if (end < CHUNK_SIZE) continue;
        yield bytes.subarray(0, end);
        end = 0;
      } while (from < length);
      bytes[end++] = LINE_FEED;
      if (line === 1) break;
      bytes[end++] = PLUS;
      bytes[end++] = LINE_FEED;
    }
  }
  yield bytes.subarray(0, end);
}

function sizeOf(options: Required<SyntheticOptions>): number {
  const { numReads, minLength } = options;
  const nextLength = lengthsOf(options);
  let size = expectedSize({ numReads, minLength, maxLength: minLength });
  for (let index = 0; index < numReads && size <= host.largestArray; index++) {
    size += 2 * (nextLength() - minLength);
  }
  if (size <= host.largestArray) return size;
  throw new RangeError(`${numReads} such reads don't fit in a buffer; \`seqlane generate\` streams any size`);
}

/** FASTQ of random reads named `read_<i>`, whose quality falls towards the 3' end. */
export function generateSyntheticFastqBuffer(options: SyntheticOptions): HostBytes {
  const complete = completeOptions(options);
  const buffer = allocate(sizeOf(complete));
  let end = 0;
  for (const chunk of syntheticChunks(complete)) {
    buffer.set(chunk, end);
    end += chunk.length;
  }
  return host.present(buffer);
}
