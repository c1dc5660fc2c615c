import { TAB } from '../core/bytes.js';
import { asciiText } from '../core/text.js';
import { END } from '../reader/iteration.js';
import { Lines, type LineWalker } from '../reader/line-walker.js';
import type { Scan } from '../reader/scanning-engine.js';
import { sampleEnd } from '../table/sample.js';
import { splitAt } from '../table/split.js';
import { ATTRIBUTES, COLUMNS, type FeatureFormat } from './feature-columns.js';
import { Gff3Engine } from './gff3-engine.js';

/** A key and then a quoted value, or a bare one and a `;`. Only the start of the column is looked at. */
const GTF_START = /^[\s";]*(?:[^\s;="]+ *; *)*[^\s;="]+ +(?:\\?"|[^\s;="]+ *;(?![^"]*=))/;
const GFF3_START = /^"?[^="]+=/;
const LOOKED_AT = 1024;

/** The format that a row's attributes show. A bare id, or a `.`, shows none. */
function formatOf(line: Lines): FeatureFormat | undefined {
  const start = splitAt(TAB, line, COLUMNS)[2 * ATTRIBUTES];
  if (start === undefined) return undefined;
  const text = asciiText(line.bytes, start, Math.min(line.end, start + LOOKED_AT));
  if (GTF_START.test(text)) return 'gtf';
  return GFF3_START.test(text) ? 'gff3' : undefined;
}

/** The machinery of a `FeatureParser`. The first attributes that show a format count, as directives are often wrong. */
export class DetectingEngine extends Gff3Engine {
  knownFormat: FeatureFormat | undefined;
  /** Whether a row of the sample has words but no `=`, which GFF3 never has on purpose. */
  private hasBareWords = false;

  protected override prepare(first: LineWalker): boolean {
    const shown = formatOf(first);
    const end = shown ? first.start : sampleEnd(this.feed.window, first, this.isStuck);
    if (end === undefined) return false;
    const found = shown ?? this.searchSample(end);
    if (this.recordsInEarlierLanes === 0) this.settle(found);
    else if (found && found !== this.knownFormat)
      throw first.fault(
        'WRONG_FORMAT',
        `this is ${found.toUpperCase()}, but the inputs before it are ${this.format}`,
      );
    return true;
  }

  private searchSample(end: number): FeatureFormat | undefined {
    for (const line = new Lines(this.feed.window); line.after < end && line.next(); ) {
      const action = this.classify(line.bytes, line.start, line.end);
      if (action === 'stop') return 'gff3';
      if (action !== 'yield') continue;
      const shown = formatOf(line);
      if (shown) return shown;
      this.hasBareWords ||= line.trimmedEnd - splitAt(TAB, line, COLUMNS)[2 * ATTRIBUTES] > 1;
    }
    return undefined;
  }

  private settle(shown: FeatureFormat | undefined): void {
    const { version } = this;
    const isGtf = version === undefined ? this.hasBareWords : !version.startsWith('3');
    this.knownFormat = shown ?? (isGtf ? 'gtf' : 'gff3');
    this.view.setFormat(this.knownFormat);
  }

  protected override scan(): Scan {
    const scan = super.scan();
    if (scan === END && !this.knownFormat && !this.feed.lanes?.hasNext) this.settle(undefined);
    return scan;
  }
}
