export type { FastqBatch, SequenceBatch } from './batch.js';
export type { FastxOptions, FastxppStrategy, SequenceFormat } from './dialects.js';
export type { HeaderRecord, HeaderView } from './header-view.js';
export { FastaParser, FastqParser, FastxParser, FastxppParser } from './parsers.js';
export { phredScores, type QualityEncoding } from './quality.js';
export type { FastqRecord, SequenceRecord } from './record.js';
export type { SequenceOptions } from './sequence-engine.js';
export type { FastqView, SequenceView } from './view.js';
