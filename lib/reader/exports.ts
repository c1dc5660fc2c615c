export type { BatchOptions } from './batching.js';
export type { Items } from './iteration.js';
export type { LineIteratorOptions } from './line-engine.js';
export { LineIterator } from './line-iterator.js';
export type { TextColumn } from './text-column.js';
