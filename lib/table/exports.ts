export type { BedBlock, BedColor } from './bed-columns.js';
export type { BedOptions } from './bed-engine.js';
export { BedParser } from './bed-parser.js';
export type { BedRecord, BedView } from './bed-view.js';
export type { ColumnKey } from './column-names.js';
export type {
  ColumnArrays,
  ColumnChoices,
  DelimitedBatch,
  DelimitedBatchOptions,
} from './delimited-batch.js';
export type { DelimitedOptions, LinePolicy } from './delimited-engine.js';
export { DelimitedReader } from './delimited-reader.js';
export type { DelimitedRecord, DelimitedView } from './delimited-row.js';
export { FaiParser, type FaiRecord, type FaiView } from './fai-parser.js';
export type { Strand } from './field-checks.js';
export type { LineAction, TableOptions } from './table-engine.js';
