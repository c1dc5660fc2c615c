export { buildFastaIndex, type IndexOptions } from './index-files.js';
export { IndexedFasta } from './indexed-fasta.js';
