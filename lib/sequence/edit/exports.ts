export { reverseComplement } from './complement.js';
export type { KmerOptions } from './kmers.js';
export { Motif, type MotifOptions } from './motif.js';
