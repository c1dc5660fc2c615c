export type { AnnotationOptions } from './annotation-engine.js';
export type { BedBlock, BedColor } from './bed/bed-columns.js';
export type { BedOptions } from './bed/bed-engine.js';
export { BedParser } from './bed/bed-parser.js';
export type { BedRecord, BedView } from './bed/bed-view.js';
export type { ColumnKey } from './delimited/column-names.js';
export type {
  ColumnArrays,
  ColumnChoices,
  DelimitedBatch,
  DelimitedBatchOptions,
} from './delimited/delimited-batch.js';
export type { DelimitedOptions, LinePolicy } from './delimited/delimited-options.js';
export { DelimitedReader } from './delimited/delimited-reader.js';
export type { DelimitedRecord, DelimitedView } from './delimited/delimited-row.js';
export { FaiParser, type FaiRecord, type FaiView } from './fai-parser.js';
export type { Strand } from './field-checks.js';
export type { LineAction, TableOptions } from './table-engine.js';
export type { TableLine } from './table-view.js';
