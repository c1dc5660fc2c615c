export type { WritableBed } from './bed-encoder.js';
export type { WritableRow } from './delimited-encoder.js';
export type { WritableFeature } from './feature-encoder.js';
export type { WritableAttributes } from './feature-text.js';
export {
  BedWriter,
  DelimitedWriter,
  type DelimitedWriterOptions,
  Gff3Writer,
  GtfWriter,
} from './table-writers.js';
