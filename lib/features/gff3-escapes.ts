import { allocate, PERCENT_SIGN } from '../core/bytes.js';
import { host } from '../core/host.js';
import { decodeText } from '../core/text.js';

const SHORT_TEXT = 1024;
const shortUnits = new Uint16Array(SHORT_TEXT);
const shortRun = new Uint8Array(SHORT_TEXT);

function hexValue(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = code | 0x20;
  return letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : -256;
}

/** The byte that an escape at `at` stands for. Negative if there is none. */
function escapeAt(text: string, at: number): number {
  if (at + 2 >= text.length || text.charCodeAt(at) !== PERCENT_SIGN) return -1;
  return 16 * hexValue(text.charCodeAt(at + 1)) + hexValue(text.charCodeAt(at + 2));
}

/**
 * Decodes `%XX` escapes, once. A `%` without two hex digits stays as it is. The result is built in an array, as
 * a string for each escape would take many times the text's room on the heap.
 */
export function decodeEscapes(text: string): string {
  if (!text.includes('%')) return text;
  const isShort = text.length <= SHORT_TEXT;
  const units = isShort ? shortUnits : new Uint16Array(allocate(2 * text.length).buffer, 0, text.length);
  const run = isShort ? shortRun : allocate(Math.ceil(text.length / 3));
  let length = 0;
  let seen = 0;
  for (let at = 0; at < text.length; ) {
    let byte = escapeAt(text, at);
    if (byte < 0x80) {
      units[length] = byte < 0 ? text.charCodeAt(at) : byte;
      seen |= units[length++];
      at += byte < 0 ? 1 : 3;
      continue;
    }
    // Bytes outside ASCII may spell a character together.
    let count = 0;
    for (; byte >= 0x80; byte = escapeAt(text, at)) {
      run[count++] = byte;
      at += 3;
    }
    const decoded = decodeText(run, 0, count);
    for (let index = 0; index < decoded.length; index++) {
      units[length] = decoded.charCodeAt(index);
      seen |= units[length++];
    }
  }
  if (seen > 0xff) return host.utf16Text(units.subarray(0, length));
  // One byte a character keeps the string at half the size. Each is written behind the units still to be read.
  const bytes = new Uint8Array(units.buffer, 0, length);
  for (let index = 0; index < length; index++) bytes[index] = units[index];
  return host.latin1Text(bytes, 0, length);
}
