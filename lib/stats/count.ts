import { QUALITY, SEQUENCE } from '../backend/sequence-kernels.js';
import { findBadQuality } from '../core/alphabets.js';
import { AT_SIGN } from '../core/bytes.js';
import { type Items, Iteration } from '../reader/iteration.js';
import { READY } from '../reader/record-engine.js';
import { fastxEngine } from '../sequence/dialects.js';
import { HIGHEST_QUALITY } from '../sequence/quality.js';
import type { SequenceEngine, SequenceOptions } from '../sequence/sequence-engine.js';
import type { SequenceRows } from '../sequence/sequence-rows.js';
import type { Input } from '../source/input.js';
import { guessType } from './sequence-type.js';
import {
  type Histogram,
  histogramOf,
  LETTERS,
  letterCounts,
  type SequenceType,
  type Tally,
} from './tally.js';

/** Lengths below this are counted in an array. Longer records are few enough a byte for a map. */
const SHORT_LENGTHS = 2048;

const FORMAT_NAMES = { fasta: 'FASTA', fastq: 'FASTQ', fastxpp: 'FASTXPP' } as const;

/** Counts a table of rows at a time, so that only the lengths are touched record by record. */
class Counter {
  type: SequenceType = '';
  readonly letters = new Float64Array(LETTERS.length);
  readonly qualities = new Float64Array(256);
  readonly shortLengths = new Float64Array(SHORT_LENGTHS);
  readonly longLengths = new Map<number, number>();

  constructor(private readonly rows: SequenceRows) {}

  /** Counts and consumes the rows that are ready. */
  takeRows(): void {
    const { rows } = this;
    const { kernels } = rows.feed.backend;
    this.type ||= guessType(rows.field(rows.next, SEQUENCE));
    this.countLengths();
    kernels.countBases(...rows.column(SEQUENCE, rows.next, rows.remaining), this.letters);
    if (rows.hasQuality) {
      kernels.countBytes(...rows.column(QUALITY, rows.next, rows.remaining), this.qualities);
      if (this.hasBadQuality()) this.blameBadQuality();
    }
    rows.next = rows.end;
  }

  private countLengths(): void {
    const { shortLengths, longLengths } = this;
    const { table, next, end, stride } = this.rows;
    for (let row = next; row < end; row += stride) {
      const length = table[row + SEQUENCE + 1] - table[row + SEQUENCE];
      if (length < SHORT_LENGTHS) shortLengths[length]++;
      else longLengths.set(length, (longLengths.get(length) ?? 0) + 1);
    }
  }

  private hasBadQuality(): boolean {
    const { qualities } = this;
    const { lowest } = this.rows.scheme;
    for (let byte = 0; byte < qualities.length; byte++) {
      if (qualities[byte] > 0 && (byte < lowest || byte > HIGHEST_QUALITY)) return true;
    }
    return false;
  }

  private blameBadQuality(): void {
    const { rows } = this;
    for (let row = rows.next; row < rows.end; row += rows.stride) {
      const start = rows.table[row + QUALITY];
      const end = rows.table[row + QUALITY + 1];
      const bad = findBadQuality(rows.body, start, end, rows.scheme.lowest);
      if (bad < end) throw rows.qualityFault(row, bad - start);
    }
  }
}

/** Phred+33 with these bounds would have no score below 31 and some above 57, but none of HiFi's 93. */
function looksLikePhred64(qualities: Histogram): boolean {
  const [lowest, highest] = [qualities[0]?.[0] ?? 0, qualities.at(-1)?.[0] ?? 0];
  return lowest >= AT_SIGN && highest > 'Z'.charCodeAt(0) && highest <= 'j'.charCodeAt(0);
}

function tallyOf(engine: SequenceEngine, counter: Counter, options: SequenceOptions): Tally {
  const qualities = histogramOf(counter.qualities.entries());
  if (options.qualityEncoding === undefined && looksLikePhred64(qualities)) {
    const remedy =
      'set --quality-encoding (in code, qualityEncoding) to illumina-1.3 if so, or to sanger if not';
    engine.feed.places.warn(
      'MAY_BE_PHRED64',
      `all qualities lie from '@' to 'j', so they may be Phred+64, and the scores 31 too high; ${remedy}`,
    );
  }
  return {
    format: engine.knownFormat ? FORMAT_NAMES[engine.knownFormat] : '',
    type: counter.type,
    qualityEncoding: engine.cursor.scheme.name,
    letters: letterCounts((_, index) => counter.letters[index]),
    lengths: histogramOf([...counter.shortLengths.entries(), ...counter.longLengths]),
    qualities,
  };
}

/** A step for each table of rows, and the tally once they are all taken. */
function counting(engine: SequenceEngine, options: SequenceOptions): [Items<void>, () => Tally] {
  const counter = new Counter(engine.cursor);
  const steps = new Iteration<void>(engine, (mayDefer) => {
    const poll = engine.poll(mayDefer);
    try {
      return poll === READY ? counter.takeRows() : poll;
    } catch (error) {
      throw engine.fail(error);
    }
  });
  return [steps, () => tallyOf(engine, counter, options)];
}

/** Reads a FASTA, FASTQ or fastxpp input to its end. A quality outside the encoding is a `ParseError`. */
export function tallyInput(input: Input, options: SequenceOptions = {}): Tally {
  const [steps, finish] = counting(fastxEngine(input, options), options);
  for (const _ of steps);
  return finish();
}

/** The same without blocking the event loop, and with the input's path. */
export async function awaitTally(
  input: Input,
  options: SequenceOptions,
): Promise<[Tally, string | undefined]> {
  const engine = fastxEngine(input, options);
  const [steps, finish] = counting(engine, options);
  for await (const _ of steps);
  return [finish(), engine.feed.path];
}
