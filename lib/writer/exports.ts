export { type EncodeOptions, encodeRecords } from './encode-records.js';
export type { WritableRecord } from './encoding/record-checks.js';
export { MemoryOutput } from './memory-output.js';
export type { Output, OutputCompression, WriterOptions } from './output.js';
export { PairedWriter, type PairedWriterOptions, type WritablePair } from './paired-writer.js';
export { SplitWriter, type SplitWriterOptions } from './split/split-writer.js';
export {
  FastaWriter,
  type FastaWriterOptions,
  FastqWriter,
  FastxppWriter,
  type FastxppWriterOptions,
} from './writers.js';
