import { currentBackend } from '../backend/loader.js';
import { PADDING } from '../backend/sequence-kernels.js';
import { AT_SIGN, allocate, BACKTICK, GREATER_THAN, isBlank, LINE_FEED, PLUS, SPACE } from '../core/bytes.js';
import type { TextColumn } from '../reader/text-column.js';
import type { SequenceBatch } from '../sequence/batch.js';

/** A larger batch is not worth holding three times. */
const LARGEST_BATCH = 64 * 2 ** 20;
/** The marker, a space, four LFs and the '+'. */
const MOST_PUNCTUATION = 7;
/** The lowest byte of plain ids, descriptions, sequences and qualities. The highest is '~' for all. */
const LOWEST = [0x21, SPACE, 0x41, 0x21];

function lengthAt({ offsets }: TextColumn, index: number): number {
  return offsets[index + 1] - offsets[index];
}

function firstAt(column: TextColumn, index: number): number {
  return lengthAt(column, index) > 0 ? column.bytes[column.offsets[index]] : 0;
}

/** What the range of the bytes can't tell. */
function isOrdinary({ ids, descriptions, sequences, qualities }: SequenceBatch, index: number): boolean {
  if (lengthAt(ids, index) === 0 || firstAt(ids, index) === BACKTICK || isBlank(firstAt(descriptions, index)))
    return false;
  return !qualities || lengthAt(qualities, index) === lengthAt(sequences, index);
}

/**
 * A batch with sound offsets as FASTQ or FASTA, whose views are written several times as fast as objects would be.
 * Undefined unless the text is sure to read back as the same records.
 */
export function batchText(batch: SequenceBatch): Uint8Array | undefined {
  const { count, ids, descriptions, sequences, qualities } = batch;
  const columns = qualities ? [ids, descriptions, sequences, qualities] : [ids, descriptions, sequences];
  const size = columns.reduce((sum, { offsets }) => sum + offsets[count], 0);
  if (size + MOST_PUNCTUATION * count > LARGEST_BATCH) return undefined;

  // The columns come first and the text after them, as only a copy within one array allocates nothing.
  const bytes = allocate(2 * size + MOST_PUNCTUATION * count + PADDING);
  const { kernels } = currentBackend();
  const bases: number[] = [];
  let at = 0;
  for (const [which, column] of columns.entries()) {
    const used = column.bytes.subarray(0, column.offsets[count]);
    bases.push(at);
    bytes.set(used, at);
    const span = Int32Array.of(at, at + used.length);
    if (kernels.countScored(bytes, span, 0, 2, 1, LOWEST[which]) < 1) return undefined;
    at += used.length;
  }

  const put = (before: number, which: number, index: number) => {
    const { offsets } = columns[which];
    bytes[at++] = before;
    bytes.copyWithin(at, bases[which] + offsets[index], bases[which] + offsets[index + 1]);
    at += offsets[index + 1] - offsets[index];
  };
  for (let index = 0; index < count; index++) {
    if (!isOrdinary(batch, index)) return undefined;
    put(qualities ? AT_SIGN : GREATER_THAN, 0, index);
    if (lengthAt(descriptions, index) > 0) put(SPACE, 1, index);
    put(LINE_FEED, 2, index);
    if (qualities) {
      bytes[at++] = LINE_FEED;
      bytes[at++] = PLUS;
      put(LINE_FEED, 3, index);
    }
    bytes[at++] = LINE_FEED;
  }
  return bytes.subarray(size, at);
}
