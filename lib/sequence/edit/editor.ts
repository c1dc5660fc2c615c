import { MODIFICATION_TAG } from '../../backend/fallback/edit-measures.js';
import { HEADER, QUALITY, SEQUENCE } from '../../backend/sequence-kernels.js';
import { allocate } from '../../core/bytes.js';
import { wholeNumber } from '../../core/checks.js';
import type { SequenceRows } from '../sequence-rows.js';
import { KmerLister } from './kmers.js';
import { LetterCount, Search } from './letters.js';
import type { Motif } from './motif.js';
import { Clearance, Lookahead } from './passes.js';
import { Qualities } from './qualities.js';

/** A loop that makes up a new argument for each read must not fill the memory. */
const MOST_ARGUMENTS = 1024;

/** A position as `String.prototype.slice` takes it. NaN is refused: it would quietly empty every read. */
function positionOf(name: string, value: number, length: number): number {
  if (typeof value !== 'number') throw new TypeError(`${name} must be a number, not ${typeof value}`);
  if (Number.isNaN(value)) throw new RangeError(`${name} must not be NaN`);
  const whole = Math.trunc(value);
  return (whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length)) | 0;
}

function remember<Key, Value>(known: Map<Key, Value>, key: Key, value: Value): Value {
  if (known.size >= MOST_ARGUMENTS) known.clear();
  known.set(key, value);
  return value;
}

/** Edits and measures the current row of a reader. It is made on first use, and keeps what passes have found. */
export class Editor {
  readonly kmers: KmerLister;
  /** The rows that lie whole and reversed in the mirror, ahead of being asked for. */
  private readonly mirrored: Lookahead;
  private readonly untagged: Clearance;
  private knownQualities: Qualities | undefined = undefined;
  private readonly counts = new Map<string, LetterCount>();
  private readonly searches = new Map<string | Motif, Search>();
  private lastCount: LetterCount | undefined = undefined;
  private lastSearch: Search | undefined = undefined;

  constructor(private readonly rows: SequenceRows) {
    const { kernels } = rows.feed.backend;
    this.kmers = new KmerLister(rows);
    this.mirrored = new Lookahead(rows);
    this.untagged = new Clearance(rows, (row, count) =>
      kernels.countUntagged(...rows.column(HEADER, row, count)),
    );
  }

  trim(row: number, start: number, end: number | undefined): void {
    const { table } = this.rows;
    const length = table[row + SEQUENCE + 1] - table[row + SEQUENCE];
    const front = positionOf('start', start, length);
    this.cut(row, front, end === undefined ? 0 : length - Math.max(front, positionOf('end', end, length)));
  }

  trimQuality(row: number, cutoff: number, frontCutoff: number): void {
    const { rows } = this;
    wholeNumber('cutoff', cutoff, 0);
    wholeNumber('frontCutoff', frontCutoff, 0);
    const qualities = this.qualities(row);
    qualities.check(row);
    const body = rows.bodyOf(row);
    const start = rows.table[row + QUALITY];
    const length = rows.table[row + QUALITY + 1] - start;
    const front = frontCutoff === 0 ? 0 : qualities.countCut(body, start, 1, length, frontCutoff);
    this.cut(
      row,
      front,
      Math.min(length - front, qualities.countCut(body, start + length - 1, -1, length, cutoff)),
    );
  }

  reverseComplement(row: number): void {
    const { rows } = this;
    const edits = rows.edits.of(row);
    const { front, back } = edits;
    if (!edits.isMirrored && !edits.isAltered && edits.mirror.length > 0 && this.mirrored.covers(row)) {
      this.move(row, back - front, back - front);
    } else {
      this.reverseNow(row);
    }
    edits.front = back;
    edits.back = front;
    edits.isMirrored = true;
    edits.isReversed = !edits.isReversed;
    this.checkTags(row);
  }

  qualities(row: number): Qualities {
    const { rows } = this;
    if (!rows.hasQuality) throw rows.recordFault(row, 'MISSING_QUALITY', 'has no qualities, as it is FASTA');
    this.knownQualities ??= new Qualities(rows, this.mirrored);
    return this.knownQualities;
  }

  count(letters: string): LetterCount {
    if (this.lastCount === undefined || this.lastCount.letters !== letters) {
      this.lastCount =
        this.counts.get(letters) ??
        remember(this.counts, letters, new LetterCount(this.rows, this.mirrored, letters));
    }
    return this.lastCount;
  }

  search(sought: string | Motif): Search {
    if (this.lastSearch === undefined || this.lastSearch.sought !== sought) {
      this.lastSearch =
        this.searches.get(sought) ??
        remember(this.searches, sought, new Search(this.rows, this.mirrored, sought));
    }
    return this.lastSearch;
  }

  private cut(row: number, front: number, back: number): void {
    if (front + back === 0) return;
    const edits = this.rows.edits.of(row);
    edits.front += front;
    edits.back += back;
    this.move(row, front, 0 - back);
    this.checkTags(row);
  }

  private move(row: number, start: number, end: number): void {
    const { table, hasQuality } = this.rows;
    table[row + SEQUENCE] += start;
    table[row + SEQUENCE + 1] += end;
    if (!hasQuality) return;
    table[row + QUALITY] += start;
    table[row + QUALITY + 1] += end;
  }

  /** Reverses what is left of the row into its place in the mirror, and the rows after it if that pays. */
  private reverseNow(row: number): void {
    const { rows, mirrored } = this;
    const { edits } = rows;
    rows.checkAttached();
    if (edits.isMirrored || edits.mirror.length < rows.body.length) rows.borrowers.settle();
    if (edits.mirror.length < rows.body.length) {
      // Only touched pages cost memory.
      edits.mirror = allocate(rows.body.length);
      edits.mirrorMemory = edits.mirror.buffer;
      mirrored.forget();
    }
    this.reverse(rows.bodyOf(row), row, 1);
    if (!edits.isAltered) this.reverse(rows.body, row + rows.stride, mirrored.plan(row, rows.end));
    edits.isAltered = true;
  }

  private reverse(body: Uint8Array, row: number, count: number): void {
    if (count === 0) return;
    const { table, stride, edits, feed, hasQuality } = this.rows;
    feed.backend.kernels.reverse(body, table, row + SEQUENCE, stride, count, edits.mirror, true);
    if (hasQuality)
      feed.backend.kernels.reverse(body, table, row + QUALITY, stride, count, edits.mirror, false);
  }

  private checkTags(row: number): void {
    const { rows } = this;
    if (rows.notices.hasToldOfTags) return;
    const tail = rows.edits.id === undefined ? undefined : rows.edits.tail;
    if (tail === undefined ? !this.untagged.clears(row) : MODIFICATION_TAG.test(tail)) this.warnOfTags(row);
  }

  private warnOfTags(row: number): void {
    const { rows } = this;
    rows.notices.hasToldOfTags = true;
    const problem = 'has MM or ML tags, which count its bases and no longer fit them after this edit';
    const advice = "drop them with rename(read.id, '') before editing; later reads are not reported";
    rows.feed.places.warn('STALE_TAGS', `${rows.nameOf(row)} ${problem}; ${advice}`);
  }
}
