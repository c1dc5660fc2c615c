import { isBlank } from '../core/bytes.js';
import { excerpt } from '../core/text.js';

export const RETAG_ADVICE = 'if the tags are wrong, `seqlane convert --retag` mends them';

/** "record 2 (short2)", given the header `bytes[start, end)`. */
export function nameRecord(record: number, bytes: Uint8Array, start: number, end: number): string {
  let idEnd = start;
  while (idEnd < end && idEnd - start <= 100 && !isBlank(bytes[idEnd])) idEnd++;
  const id = excerpt(bytes, start, idEnd, 100).replace(/^"|"(?=\.*$)/g, '');
  return id ? `record ${record} (${id})` : `record ${record}`;
}
