import { Parser } from '../reader/record-reader.js';
import type { FastaParser } from '../sequence/parsers.js';
import type { Input } from '../source/input.js';
import type { AnnotationOptions } from '../table/annotation-engine.js';
import { DetectingEngine } from './detecting-engine.js';
import type { FeatureFormat } from './feature-columns.js';
import { FeatureEngine } from './feature-engine.js';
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
   * Those of a stream or a pipe are held after the last feature, until they are read or `close()` is called.
   */
  sequences(): FastaParser {
    return this.#engine.sequences();
  }
}

/** Reads GTF 2.2, as Ensembl and GENCODE write it. Its metadata are comments, and `track` and `browser` lines. */
export class GtfParser extends Parser<FeatureView, FeatureRecord> {
  constructor(input: Input, options: AnnotationOptions = {}) {
    super(new FeatureEngine(input, options, 'gtf'));
  }
}

/** Reads GFF3 or GTF, and tells them apart by their attributes. */
export class FeatureParser extends Parser<FeatureView, FeatureRecord> {
  readonly #engine: DetectingEngine;

  constructor(input: Input, options: Gff3Options = {}) {
    const engine = new DetectingEngine(input, options);
    super(engine);
    this.#engine = engine;
  }

  /** What the input is. Reads up to the first feature if need be. Undefined for a stream not yet read that far. */
  get format(): FeatureFormat | undefined {
    const engine = this.#engine;
    try {
      if (!engine.knownFormat && !engine.isStream) this.hasMore();
    } catch (error) {
      // A fault in a row that showed the format is thrown again by the next step.
      if (!engine.knownFormat) throw error;
    }
    return engine.knownFormat;
  }

  /** The sequences after `##FASTA`, as for a `Gff3Parser`. */
  sequences(): FastaParser {
    return this.#engine.sequences();
  }
}
