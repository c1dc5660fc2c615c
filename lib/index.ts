export type { BackendInfo, SimdLayer } from './backend/backend.js';
export { backendInfo } from './backend/loader.js';
export {
  EOFError,
  LineIteratorError,
  type LineIteratorErrorCode,
  ParseError,
  SeqlaneError,
} from './errors.js';
export { buildFastaIndex, type IndexOptions } from './faidx/index-files.js';
export { IndexedFasta } from './faidx/indexed-fasta.js';
export { BufferedReader } from './io/buffered-reader.js';
export type { Input, SyncInput } from './io/input.js';
export { LineIterator, type LineIteratorOptions } from './io/line-iterator.js';
export type { Progress, ReaderOptions, Shard } from './io/options.js';
export { FileReader, MemoryReader, type Reader } from './io/readers.js';
export type { BatchOptions } from './reader/batching.js';
export type { Items } from './reader/iteration.js';
export type { TextColumn } from './reader/text-column.js';
export type { FastqBatch, SequenceBatch } from './sequence/batch.js';
export {
  type PairBatch,
  type PairedOptions,
  PairedParser,
  type PairRecord,
  type PairView,
} from './sequence/paired-parser.js';
export {
  FastaParser,
  FastqParser,
  type FastxOptions,
  FastxParser,
  FastxppParser,
  type FastxppStrategy,
  type SequenceFormat,
} from './sequence/parsers.js';
export { phredScores, type QualityEncoding } from './sequence/quality.js';
export type { FastqRecord, SequenceRecord } from './sequence/record.js';
export type { SequenceOptions } from './sequence/sequence-parser.js';
export type { FastqView, SequenceView } from './sequence/view.js';
export type { SyntheticOptions } from './synthetic/options.js';
export { generateSyntheticFastqBuffer } from './synthetic/reads.js';
export { computeNumReadsForSize } from './synthetic/size.js';
export type { Attributes } from './table/attributes.js';
export type { ColumnArrays, ColumnChoices, DelimitedBatch, DelimitedBatchOptions } from './table/batch.js';
export type { BedBlock, BedColor } from './table/bed-columns.js';
export { type BedOptions, BedParser } from './table/bed-parser.js';
export type { BedRecord, BedView } from './table/bed-view.js';
export type { ColumnKey } from './table/columns.js';
export { type DelimitedOptions, DelimitedReader, type LinePolicy } from './table/delimited-reader.js';
export type { DelimitedRecord, DelimitedView } from './table/delimited-row.js';
export { FaiParser, type FaiRecord, type FaiView } from './table/fai-parser.js';
export { GtfParser } from './table/feature-parser.js';
export type { FeatureRecord, FeatureView } from './table/feature-view.js';
export type { Strand } from './table/fields.js';
export { type Gff3Options, Gff3Parser } from './table/gff3-parser.js';
export type { LineAction, TableOptions } from './table/table-reader.js';
export { type EncodeOptions, encodeRecords } from './writer/encode-records.js';
export type { WritableRecord } from './writer/fields.js';
export { MemoryOutput } from './writer/memory-output.js';
export type { Output, OutputCompression, WriterOptions } from './writer/output.js';
export {
  FastaWriter,
  type FastaWriterOptions,
  FastqWriter,
  FastxppWriter,
  type FastxppWriterOptions,
} from './writer/writers.js';
