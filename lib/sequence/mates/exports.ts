export type { PairBatch, PairedOptions, PairRecord, PairView } from './paired-engine.js';
export { PairedParser } from './paired-parser.js';
