import { oneOf } from '../core/checks.js';
import { type HostBytes, host } from '../core/host.js';
import type { Sink } from '../core/stages.js';
import type { SequenceFormat } from '../sequence/dialects.js';
import { RecordEncoder } from './encoding/encoder.js';
import type { WritableRecord } from './encoding/record-checks.js';
import { layoutOf, SEQUENCE_FORMATS } from './encoding/record-layout.js';
import { checkWriterOptions, packed } from './output.js';
import type { FastxppWriterOptions } from './writers.js';

/** The options of `encodeRecords`. */
export interface EncodeOptions extends FastxppWriterOptions {
  /** The format to write. */
  format: SequenceFormat;
}

type Records = Iterable<WritableRecord> | AsyncIterable<WritableRecord>;

/** Copies of what was written, until they are taken. */
class ChunkQueue implements Sink {
  readonly chunks: HostBytes[] = [];

  write(bytes: Uint8Array): void {
    if (bytes.length > 0) this.chunks.push(host.present(new Uint8Array(bytes)));
  }

  close(): void {}

  abort(): void {}
}

async function* encode(records: Records, encoder: RecordEncoder, sink: Sink, { chunks }: ChunkQueue) {
  try {
    for await (const record of records) {
      let hasMore = encoder.begin(record);
      do {
        hasMore &&= encoder.advance();
        if (chunks.length === 0) continue;
        yield* chunks.splice(0);
        // An array going into a stream that is always ready would otherwise never let the event loop run.
        await new Promise<void>((resolve) => host.afterTurn(resolve));
      } while (hasMore);
    }
    encoder.flush();
    sink.close();
    yield* chunks;
  } finally {
    sink.abort();
  }
}

/**
 * The bytes of `records`, as a source or a stage for `stream.pipeline`. Records are taken only as fast as the
 * chunks are, and each chunk is the caller's to keep. A refused record ends the loop with its error.
 */
export function encodeRecords(records: Records, options: EncodeOptions): AsyncGenerator<HostBytes, void> {
  if (!(Symbol.iterator in Object(records) || Symbol.asyncIterator in Object(records))) {
    throw new TypeError('records must be an iterable or an async iterable');
  }
  const layout = layoutOf(oneOf('format', options?.format, SEQUENCE_FORMATS), options);
  checkWriterOptions(options, undefined);
  const queue = new ChunkQueue();
  const sink = packed(queue, options, undefined);
  return encode(records, new RecordEncoder(layout, sink), sink, queue);
}
