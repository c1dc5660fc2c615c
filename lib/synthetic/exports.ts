export { generateSyntheticFastqBuffer } from './reads.js';
export { computeNumReadsForSize } from './size.js';
export type { SyntheticOptions } from './synthetic-options.js';
