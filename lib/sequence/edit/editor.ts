import { MODIFICATION_TAG } from '../../backend/fallback/edit-measures.js';
import { HEADER, QUALITY, SEQUENCE } from '../../backend/sequence-kernels.js';
import { allocate } from '../../core/bytes.js';
import { wholeNumber } from '../../core/checks.js';
import { NO_ROW } from '../../reader/scanned-rows.js';
import type { SequenceRows } from '../sequence-rows.js';
import { KmerLister } from './kmers.js';
import { LetterCount, Search } from './letters.js';
import type { Motif } from './motif.js';
import { Clearance, Lookahead } from './passes.js';
import { Qualities } from './qualities.js';

/** A loop that makes up a new argument for each read must not fill the memory. */
const MOST_ARGUMENTS = 1024;
const FARTHEST = 2 ** 31 - 1;

/** A position that is no small whole number, as one. NaN is refused: it would quietly empty every read. */
function wholePosition(name: string, value: number): number {
  if (typeof value !== 'number') throw new TypeError(`${name} must be a number, not ${typeof value}`);
  if (Number.isNaN(value)) throw new RangeError(`${name} must not be NaN`);
  return Math.max(-FARTHEST, Math.min(value, FARTHEST)) | 0;
}

/** A position as `String.prototype.slice` takes it. */
function within(position: number, length: number): number {
  return position < 0 ? Math.max(length + position, 0) : Math.min(position, length);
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
    let from = start;
    let to = end === undefined ? length : end;
    if (typeof from !== 'number' || (from | 0) !== from) from = wholePosition('start', from);
    if (typeof to !== 'number' || (to | 0) !== to) to = wholePosition('end', to);
    const front = within(from | 0, length);
    this.cut(row, front, length - Math.max(front, within(to | 0, length)));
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
    const { edits } = this.rows;
    if (edits.writtenRow === row) this.settle();
    const isReady = edits.mirroredRow !== row && edits.alteredRow !== row && edits.mirror.length > 0;
    if (!isReady || !this.mirrored.covers(row)) this.reverseNow(row);
    if (edits.trimmedRow === row) this.swapEnds(row);
    edits.mirroredRow = row;
    edits.reversedRow = edits.reversedRow === row ? NO_ROW : row;
    this.checkTags(row);
  }

  qualities(row: number): Qualities {
    return this.knownQualities ?? this.makeQualities(row);
  }

  private makeQualities(row: number): Qualities {
    const { rows } = this;
    if (!rows.hasQuality) throw rows.recordFault(row, 'MISSING_QUALITY', 'has no qualities, as it is FASTA');
    this.knownQualities = new Qualities(rows, this.mirrored);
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
    const { edits } = this.rows;
    if (edits.writtenRow === row) this.settle();
    const isAgain = edits.trimmedRow === row;
    edits.front = isAgain ? edits.front + front : front;
    edits.back = isAgain ? edits.back + back : back;
    edits.trimmedRow = row;
    this.move(row, front, back);
    this.checkTags(row);
  }

  /** Moves a row's ends inwards. FASTA's column of qualities is never read. */
  private move(row: number, front: number, back: number): void {
    const { table } = this.rows;
    table[row + SEQUENCE] += front;
    table[row + SEQUENCE + 1] -= back;
    table[row + QUALITY] += front;
    table[row + QUALITY + 1] -= back;
  }

  private swapEnds(row: number): void {
    const { edits } = this.rows;
    const { front, back } = edits;
    edits.front = back;
    edits.back = front;
    // A pass has reversed the whole read, and with it the place of what is left.
    if (edits.alteredRow !== row) this.move(row, back - front, front - back);
  }

  private settle(): void {
    this.rows.borrowers.settle();
    this.rows.edits.writtenRow = NO_ROW;
  }

  /** Reverses what is left of the row into its place in the mirror, and the rows after it if that pays. */
  private reverseNow(row: number): void {
    const { rows, mirrored } = this;
    const { edits } = rows;
    rows.checkAttached();
    if (edits.mirror.length < rows.body.length) {
      this.settle();
      // Only touched pages cost memory.
      edits.mirror = allocate(rows.body.length);
      edits.mirrorMemory = edits.mirror.buffer;
      mirrored.forget();
    }
    this.reverse(rows.bodyOf(row), row, 1);
    if (edits.alteredRow !== row) this.reverse(rows.body, row + rows.stride, mirrored.plan(row, rows.end));
    edits.alteredRow = row;
  }

  private reverse(body: Uint8Array, row: number, count: number): void {
    if (count === 0) return;
    const { table, stride, edits, feed, hasQuality } = this.rows;
    feed.backend.kernels.reverse(body, table, row + SEQUENCE, stride, count, edits.mirror, true);
    if (hasQuality)
      feed.backend.kernels.reverse(body, table, row + QUALITY, stride, count, edits.mirror, false);
  }

  private checkTags(row: number): void {
    if (!this.untagged.knows(row) || this.rows.edits.renamedRow === row) this.lookForTags(row);
  }

  private lookForTags(row: number): void {
    const { rows } = this;
    if (rows.notices.hasToldOfTags) return;
    const tail = rows.isRenamed(row) ? rows.edits.tail : undefined;
    if (tail === undefined ? this.untagged.clears(row) : !MODIFICATION_TAG.test(tail)) return;
    rows.notices.hasToldOfTags = true;
    const problem = 'has MM or ML tags, which count its bases and no longer fit them after this edit';
    const advice = "drop them with rename(read.id, '') before editing; later reads are not reported";
    rows.feed.places.warn('STALE_TAGS', `${rows.nameOf(row)} ${problem}; ${advice}`);
  }
}
