import { AT_SIGN, allocate, GREATER_THAN, LINE_FEED, NO_BYTES, NUMBER_SIGN, PLUS } from '../core/bytes.js';
import { SeqlaneError } from '../core/errors.js';
import { readTag, TAG_LENGTH } from '../core/fastxpp-tag.js';
import { decodeText } from '../core/text.js';
import { describeWrongTag } from '../sequence/messages.js';
import { leadInLength } from '../sequence/stray-text.js';
import type { FaiRecord } from '../table/fai-parser.js';
import { BASES, isWhiteSpace, nameIn, QUALITIES } from './index-alphabets.js';
import { type StoredText, staleIndex } from './stored-text.js';

/** A long region is read in pieces of this many letters. */
const PIECE = 1 << 20;
/** How much is read to look at what surrounds a sequence. */
const GLANCE = 256;
const LONGEST_HEADER = 1 << 26;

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
    const header = this.headerOf(entry);
    if (isFastq && this.lineBefore(qualityOffset)?.[0] !== PLUS) {
      throw this.stale(entry, `has no qualities at byte ${qualityOffset}`);
    }
    if (length > lineBases) this.copy(entry, lineBases - 1, lineBases + 1);
    this.copy(entry, Math.max(0, length - GLANCE), length);
    const end = this.endOf(entry, offset);
    const next = this.skipToHeader(end);
    const [first] = this.text.read(next, 1);
    const isFollowed = first === (isFastq ? PLUS : GREATER_THAN) && (next > end || length === 0);
    if (first !== undefined && !isFollowed) throw this.stale(entry, `does not end after ${length} bases`);
    this.checkTag(entry, header);
    this.checked.add(entry);
  }

  /** An index from samtools has the true lengths, whatever the tags say. */
  private checkTag(entry: FaiRecord, header: Uint8Array): void {
    const tag = readTag(header, 1, header.length);
    if (!tag || tag.length === entry.length) return;
    const name = JSON.stringify(this.nameOf(header.subarray(TAG_LENGTH)));
    const reason = describeWrongTag(name, tag, `it has ${entry.length} letters`);
    throw new SeqlaneError('INVALID_TAG', `${this.text.path}: ${reason}`);
  }

  /** The id in an entry's tagged header, for a name that ends with the tag since white space follows that. */
  idAfterTag(entry: FaiRecord): string {
    return this.nameOf(this.headerOf(entry).subarray(TAG_LENGTH));
  }

  /** From the marker on. */
  private headerOf(entry: FaiRecord): Uint8Array {
    const line = this.lineBefore(entry.offset) ?? NO_BYTES;
    const header = line.subarray(leadInLength(line, 0, line.length, false));
    const marker = entry.qualityOffset === undefined ? GREATER_THAN : AT_SIGN;
    if (header[0] === marker && this.nameOf(header) === entry.name) return header;
    throw this.stale(entry, `does not start at byte ${entry.offset}`);
  }

  /** Checks the index's last sequence, and gives where it ends. */
  checkLast(last: FaiRecord): number {
    this.check(last);
    return this.endOf(last, last.qualityOffset ?? last.offset);
  }

  private endOf(entry: FaiRecord, offset: number): number {
    return entry.length === 0 ? offset : offset + placeOf(entry, entry.length - 1) + 1;
  }

  private nameOf(header: Uint8Array): string {
    const name = nameIn(header, 0, header.length);
    return decodeText(name, 0, name.length);
  }

  /** Passes what the indexer passes after a sequence's last letter. */
  private skipToHeader(from: number): number {
    for (let position = from; ; ) {
      position = this.skipWhiteSpace(position);
      if (position === from) return from;
      const head = this.text.read(position, 4);
      const leadIn = leadInLength(head, 0, isWhiteSpace(head[1]) ? 1 : head.length, true);
      if (leadIn === 0 && head[0] !== NUMBER_SIGN) return position;
      position += leadIn || this.lineAt(position).length;
    }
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
      if (start === 0) return bytes;
    }
    return undefined;
  }
}
