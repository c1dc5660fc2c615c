export type { SequenceStats } from './figures.js';
export { sequenceStats } from './sequence-stats.js';
