import { BACKTICK } from './bytes.js';

/** A backtick, 9 + 7 + 3 digits and a backtick. */
export const TAG_LENGTH = 21;
/** The longest line whose size, with its LF, fits the tag's three digits. */
export const WIDEST_LINE = 998;

/** What a fastxpp tag claims: `slen`, `lcnt` and `bpl`. */
export interface Tag {
  length: number;
  lines: number;
  bytesPerLine: number;
}

function parseDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - 0x30;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** The tag that the header `bytes[start, end)` starts with, if it starts with something of that shape. */
export function readTag(bytes: Uint8Array, start: number, end: number): Tag | undefined {
  if (end - start < TAG_LENGTH || bytes[start] !== BACKTICK || bytes[start + TAG_LENGTH - 1] !== BACKTICK) {
    return undefined;
  }
  const length = parseDigits(bytes, start + 1, start + 10);
  const lines = parseDigits(bytes, start + 10, start + 17);
  const bytesPerLine = parseDigits(bytes, start + 17, start + 20);
  return (length | lines | bytesPerLine) < 0 ? undefined : { length, lines, bytesPerLine };
}

/** Whether the three fields can describe one FASTA record. */
export function fitsFasta({ length, lines, bytesPerLine }: Tag): boolean {
  const width = bytesPerLine - 1;
  if (length === 0) return lines === 0 && width === 0;
  return width <= length && (lines - 1) * width < length && length <= lines * width;
}

/** Whether the tag is that of a read of `length` bases. */
export function fitsFastq(tag: Tag, length: number): boolean {
  return (
    tag.length === length && tag.lines === 1 && tag.bytesPerLine === (length > WIDEST_LINE ? 0 : length + 1)
  );
}
