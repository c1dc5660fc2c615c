import { AT_SIGN, allocate, GREATER_THAN, LINE_FEED, PLUS, sameBytes } from '../core/bytes.js';
import type { SeqlaneError } from '../core/errors.js';
import { decodeText } from '../core/text.js';
import type { FaiRecord } from '../table/fai-parser.js';
import { BASES, isWhiteSpace, nameIn, QUALITIES } from './index-alphabets.js';
import { type StoredText, staleIndex } from './stored-text.js';

/** A long region is read in pieces of this many letters. */
const PIECE = 1 << 20;
/** How much is read to look at what surrounds a sequence. */
const GLANCE = 256;
const LONGEST_HEADER = 1 << 26;
const BYTE_ORDER_MARK = Uint8Array.of(0xef, 0xbb, 0xbf);

/** Where letter `index` lies, counted from the first letter. */
function placeOf({ lineBases, lineWidth }: FaiRecord, index: number): number {
  return Math.floor(index / lineBases) * lineWidth + (index % lineBases);
}

/** Reads letters where an index says they are, and checks every byte that it meets against the index. */
export class Extractor {
  private readonly checked = new WeakSet<FaiRecord>();

  constructor(private readonly text: StoredText) {}

  private stale(entry: FaiRecord, reason: string): SeqlaneError {
    return staleIndex(this.text.path, 'fai', `${JSON.stringify(entry.name)} ${reason}`);
  }

  /** The bases, or the qualities, from `start` up to `end`. */
  extract(entry: FaiRecord, start: number, end: number, qualityOffset?: number): Uint8Array {
    if (!this.checked.has(entry)) this.check(entry);
    return this.copy(entry, start, end, qualityOffset);
  }

  private copy(entry: FaiRecord, start: number, end: number, qualityOffset?: number): Uint8Array {
    const { lineBases, lineWidth } = entry;
    const letters = qualityOffset === undefined ? BASES : QUALITIES;
    const target = allocate(end - start);
    for (let from = start; from < end; from += PIECE) {
      const to = Math.min(end, from + PIECE);
      const size = placeOf(entry, to - 1) + 1 - placeOf(entry, from);
      const bytes = this.text.read((qualityOffset ?? entry.offset) + placeOf(entry, from), size);
      if (bytes.length < size) throw this.stale(entry, "runs past the file's end");
      let isSound = 1;
      let filled = from - start;
      for (let at = 0, lineEnd = lineBases - (from % lineBases); at < size; lineEnd += lineWidth) {
        for (const stop = Math.min(lineEnd, size); at < stop; at++) {
          isSound &= letters[bytes[at]];
          target[filled++] = bytes[at];
        }
        for (const stop = Math.min(lineEnd + lineWidth - lineBases, size); at < stop; at++) {
          if (!isWhiteSpace(bytes[at]) || (bytes[at] === LINE_FEED) !== (at === stop - 1)) isSound = 0;
        }
      }
      if (!isSound) throw this.stale(entry, `is not in lines of ${lineBases} letters`);
    }
    return target;
  }

  /** A region inside a sequence that has moved may look sound, so its header and both its ends are looked at. */
  private check(entry: FaiRecord): void {
    const { length, lineBases, offset, qualityOffset } = entry;
    const isFastq = qualityOffset !== undefined;
    const header = this.lineBefore(offset);
    if (header?.[0] !== (isFastq ? AT_SIGN : GREATER_THAN) || this.nameOf(header) !== entry.name) {
      throw this.stale(entry, `does not start at byte ${offset}`);
    }
    if (isFastq && this.lineBefore(qualityOffset)?.[0] !== PLUS) {
      throw this.stale(entry, `has no qualities at byte ${qualityOffset}`);
    }
    if (length > lineBases) this.copy(entry, lineBases - 1, lineBases + 1);
    this.copy(entry, Math.max(0, length - GLANCE), length);
    const end = this.endOf(entry, offset);
    const next = this.skipWhiteSpace(end);
    const [first] = this.text.read(next, 1);
    const isFollowed = first === (isFastq ? PLUS : GREATER_THAN) && (next > end || length === 0);
    if (first !== undefined && !isFollowed) throw this.stale(entry, `does not end after ${length} bases`);
    this.checked.add(entry);
  }

  /** Throws if the file goes on after the index's last sequence, with more than an index would leave out. */
  checkEnd(entries: ReadonlyMap<string, FaiRecord>): void {
    let last: FaiRecord | undefined;
    for (const entry of entries.values()) if (!last || entry.offset > last.offset) last = entry;
    if (last) this.check(last);
    let position = last ? this.endOf(last, last.qualityOffset ?? last.offset) : this.markLength();
    for (;;) {
      position = this.skipWhiteSpace(position);
      const header = this.lineAt(position);
      if (header.length === 0) return;
      const name = this.nameOf(header);
      const [marker] = header;
      const isHeader = marker === GREATER_THAN || marker === AT_SIGN;
      if (isHeader && entries.has(name)) return;
      position = this.skipWhiteSpace(position + header.length);
      const following = this.lineAt(position);
      if (marker === AT_SIGN && following[0] === PLUS) position += following.length;
      else if (marker !== GREATER_THAN || (following.length > 0 && following[0] !== GREATER_THAN)) {
        throw staleIndex(
          this.text.path,
          'fai',
          `it lacks ${isHeader ? JSON.stringify(name) : "the file's end"}`,
        );
      }
    }
  }

  private endOf(entry: FaiRecord, offset: number): number {
    return entry.length === 0 ? offset : offset + placeOf(entry, entry.length - 1) + 1;
  }

  private nameOf(header: Uint8Array): string {
    const name = nameIn(header, 0, header.length);
    return decodeText(name, 0, name.length);
  }

  private markLength(): number {
    const { length } = BYTE_ORDER_MARK;
    return sameBytes(this.text.read(0, length), 0, BYTE_ORDER_MARK, 0, length) ? length : 0;
  }

  private skipWhiteSpace(from: number): number {
    for (let position = from; ; position += GLANCE) {
      const bytes = this.text.read(position, GLANCE);
      const found = bytes.findIndex((byte) => !isWhiteSpace(byte));
      if (found >= 0 || bytes.length < GLANCE) return position + (found < 0 ? bytes.length : found);
    }
  }

  private lineAt(start: number): Uint8Array {
    for (let size = GLANCE; ; size *= 8) {
      const bytes = this.text.read(start, size);
      const lineFeed = bytes.indexOf(LINE_FEED);
      if (lineFeed >= 0) return bytes.subarray(0, lineFeed);
      if (bytes.length < size || size >= LONGEST_HEADER) return bytes;
    }
  }

  /** The line whose LF comes just before `position`. */
  private lineBefore(position: number): Uint8Array | undefined {
    for (let size = GLANCE; size <= LONGEST_HEADER; size *= 8) {
      const start = Math.max(0, position - size);
      const bytes = this.text.read(start, position - start);
      if (bytes[position - start - 1] !== LINE_FEED) return undefined;
      const lineStart = bytes.subarray(0, -1).lastIndexOf(LINE_FEED) + 1;
      if (lineStart > 0) return bytes.subarray(lineStart);
      if (start === 0) return bytes.subarray(this.markLength());
    }
    return undefined;
  }
}
