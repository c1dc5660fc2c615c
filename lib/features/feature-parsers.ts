import { Parser } from '../reader/record-reader.js';
import type { FastaParser } from '../sequence/parsers.js';
import type { Input } from '../source/input.js';
import type { TableOptions } from '../table/table-engine.js';
import { GtfEngine } from './feature-engine.js';
import type { FeatureRecord, FeatureView } from './feature-view.js';
import { Gff3Engine, type Gff3Options } from './gff3-engine.js';

/** Reads GFF3, one record a line. */
export class Gff3Parser extends Parser<FeatureView, FeatureRecord> {
  readonly #engine: Gff3Engine;

  constructor(input: Input, options: Gff3Options = {}) {
    const engine = new Gff3Engine(input, options);
    super(engine);
    this.#engine = engine;
  }

  /**
   * The sequences after `##FASTA`, if there are any. Reading them skips the features that are left.
   * A stream or a pipe stays open after the last feature, until they are read or `close()` is called.
   */
  sequences(): FastaParser {
    return this.#engine.sequences();
  }
}

/** Reads GTF 2.2, as Ensembl and GENCODE write it. Its metadata are comments, and `track` and `browser` lines. */
export class GtfParser extends Parser<FeatureView, FeatureRecord> {
  constructor(input: Input, options: TableOptions = {}) {
    super(new GtfEngine(input, options));
  }
}
