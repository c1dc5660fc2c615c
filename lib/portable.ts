// The public names, which both entries share. Each folder lists its own.
export * from './backend/exports.js';
export * from './buffer/exports.js';
export * from './core/exports.js';
export * from './faidx/exports.js';
export * from './features/exports.js';
export * from './reader/exports.js';
export * from './sequence/edit/exports.js';
export * from './sequence/exports.js';
export * from './sequence/mates/exports.js';
export * from './source/exports.js';
export * from './stats/exports.js';
export * from './synthetic/exports.js';
export * from './table/exports.js';
export * from './writer/exports.js';
export * from './writer/table/exports.js';
