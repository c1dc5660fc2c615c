export type { ChunkOptions, SequenceChunk } from '../chunk-builder.js';
export type { PairedOptions } from './mates-engine.js';
export { type MatesBatch, type MatesChunk, MatesParser, type MatesView } from './mates-parser.js';
export {
  type PairBatch,
  type PairChunk,
  PairedParser,
  type PairRecord,
  type PairView,
} from './paired-parser.js';
