export type { Input, SyncInput } from './input.js';
export { type ConcatenatedInput, concatInputs } from './lanes.js';
export type { Progress, ReaderOptions, Shard } from './reader-options.js';
export { FileReader, MemoryReader, type Reader } from './readers.js';
