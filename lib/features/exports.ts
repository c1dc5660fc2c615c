export type { Attributes } from './attributes.js';
export type { FeatureFormat } from './feature-columns.js';
export { FeatureParser, Gff3Parser, GtfParser } from './feature-parsers.js';
export type { FeatureRecord, FeatureView } from './feature-view.js';
export type { Gff3Options } from './gff3-engine.js';
