import { isBlank } from '../core/bytes.js';
import type { Tag } from '../core/fastxpp-tag.js';
import { excerpt } from '../core/text.js';

const RETAG_ADVICE = 'if the tags are wrong, `seqlane convert --retag` mends them';

/** Why a tag is wrong. `actual` says what was found in its place. */
export function describeWrongTag(name: string, tag: Tag, actual: string): string {
  const claim = `${tag.length} letters in ${tag.lines} lines of ${tag.bytesPerLine} bytes`;
  return `the tag of ${name} claims ${claim}, but ${actual}; ${RETAG_ADVICE}`;
}

/** Why the header line that is `quoted` is not fastxpp. */
export function describeMissingTag(record: number, quoted: string): string {
  const expected = 'a backtick, 19 digits and a backtick after the marker';
  return `record ${record} has no fastxpp tag: expected ${expected}, found ${quoted}; ${RETAG_ADVICE}`;
}

/** "record 2 (short2)", given the header `bytes[start, end)`. */
export function nameRecord(record: number, bytes: Uint8Array, from: number, end: number): string {
  let start = from;
  while (start < end && isBlank(bytes[start])) start++;
  let idEnd = start;
  while (idEnd < end && idEnd - start <= 100 && !isBlank(bytes[idEnd])) idEnd++;
  const id = excerpt(bytes, start, idEnd, 100).replace(/^"|"(?=\.*$)/g, '');
  return id ? `record ${record} (${id})` : `record ${record}`;
}
