// The records of a chunk or a batch. A writer goes through them twice, so that it can refuse before it writes any.

import { isBytes } from '../core/bytes.js';
import { wholeNumber } from '../core/checks.js';
import { SeqlaneError } from '../core/errors.js';
import { host } from '../core/host.js';
import type { TextColumn } from '../reader/text-column.js';
import type { SequenceBatch } from '../sequence/batch.js';
import { FastxParser } from '../sequence/parsers.js';
import { batchText } from './batch-text.js';
import type { RecordEncoder } from './encoding/encoder.js';
import type { WritableRecord } from './encoding/record-checks.js';
import type { Layout } from './encoding/record-layout.js';
import { countPlainFastq } from './plain-fastq.js';

export interface Bulk {
  /** Starts at the first record each time. A record is valid until the next is taken. */
  records(): IterableIterator<WritableRecord>;
  /** Their text and its count of records, if that is known to be just what would be written. */
  ready?: { text: Uint8Array; count: number };
}

/** A transferred array has no elements, and must not pass for a chunk without records. */
function checkAttached(name: string, bytes: Uint8Array): void {
  if (bytes.length > 0) return;
  try {
    new Uint8Array(bytes.buffer);
  } catch {
    throw new TypeError(`${name} has been transferred`);
  }
}

export function chunkRecords(bytes: Uint8Array, layout: Layout): Bulk {
  if (!isBytes(bytes))
    throw new TypeError('a chunk must be a Uint8Array, such as the `bytes` that chunks() gives');
  checkAttached('the chunk', bytes);
  // What a reader would warn of is not passed on to the output.
  const records = () => new FastxParser(bytes, { threads: 1, onWarning() {} }).views();
  const count = layout.hasQuality && !layout.isTagged ? countPlainFastq(bytes) : undefined;
  return count === undefined ? { records } : { records, ready: { text: bytes, count } };
}

function checkColumn(name: string, column: TextColumn | undefined, count: number): void {
  if (!column || !isBytes(column.bytes) || !ArrayBuffer.isView(column.offsets)) {
    throw new TypeError(`a batch's ${name} must be a column of bytes and offsets`);
  }
  const { bytes, offsets } = column;
  checkAttached(`the column ${name}`, bytes);
  let isSound = offsets[0] >= 0 && offsets[count] <= bytes.length;
  for (let index = 0; isSound && index < count; index++) isSound = offsets[index] <= offsets[index + 1];
  if (!isSound) throw new RangeError(`a batch's ${name} need ${count + 1} rising offsets within their bytes`);
}

function bytesAt({ bytes, offsets }: TextColumn, index: number): Uint8Array {
  return bytes.subarray(offsets[index], offsets[index + 1]);
}

function nameAt(column: TextColumn, index: number): string {
  const text = host.utf8Text(column.bytes, column.offsets[index], column.offsets[index + 1]);
  if (!text.includes('\ufffd') || host.isUtf8(bytesAt(column, index))) return text;
  throw new SeqlaneError(
    'INVALID_HEADER',
    `record ${index + 1} of the batch can't be written: its header is not UTF-8`,
  );
}

export function batchRecords(batch: SequenceBatch, layout: Layout): Bulk {
  if (typeof batch !== 'object' || batch === null) throw new TypeError('a batch must be an object');
  const { ids, descriptions, sequences, qualities } = batch;
  const count = wholeNumber("a batch's count", batch.count, 0);
  const columns = { ids, descriptions, sequences, ...(qualities && { qualities }) };
  for (const [name, column] of Object.entries(columns)) checkColumn(name, column, count);
  const text = batchText(batch);
  if (text) return chunkRecords(text, layout);
  function* records() {
    for (let index = 0; index < count; index++) {
      yield {
        id: nameAt(ids, index),
        description: nameAt(descriptions, index),
        sequence: bytesAt(sequences, index),
        quality: qualities && bytesAt(qualities, index),
      };
    }
  }
  return { records };
}

/** Throws unless `encoder` takes every record. */
export function checkBulk(encoder: RecordEncoder, bulk: Bulk): void {
  if (!bulk.ready) for (const record of bulk.records()) encoder.check(record);
}

export function writeBulk(encoder: RecordEncoder, { ready, records }: Bulk): void {
  if (ready) encoder.writeChecked(ready.text, ready.count);
  else for (const record of records()) encoder.write(record);
}
