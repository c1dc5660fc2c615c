import { allocate } from './bytes.js';
import { host } from './host.js';

/** What Windows-1252 has at 0x80 to 0x9f, where it differs from Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** Longer text is checked before it is decoded, so that no string is made in vain. */
const SHORT_TEXT = 65536;

/** Text that is known to be ASCII, by plain copy. Any other byte becomes the character of its value. */
export function asciiText(bytes: Uint8Array, start: number, end: number): string {
  return host.latin1Text(bytes, start, end);
}

/** A byte for each character. */
export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  host.writeLatin1(text, bytes, 0);
  return bytes;
}

function windows1252Text(bytes: Uint8Array, start: number, end: number): string {
  const units = new Uint16Array(allocate(2 * (end - start)).buffer, 0, end - start);
  let isLatin1 = true;
  for (let index = 0; index < units.length; index++) {
    const byte = bytes[start + index];
    const differs = byte >= 0x80 && byte <= 0x9f;
    units[index] = differs ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte;
    isLatin1 &&= !differs;
  }
  return isLatin1 ? asciiText(bytes, start, end) : host.utf16Text(units);
}

/** Text as UTF-8, or as Windows-1252 where the bytes are not valid UTF-8. */
export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  const text = end - start <= SHORT_TEXT ? host.utf8Text(bytes, start, end) : undefined;
  if (text !== undefined && !text.includes('\ufffd')) return text;
  if (!host.isUtf8(bytes.subarray(start, end))) return windows1252Text(bytes, start, end);
  return text ?? host.utf8Text(bytes, start, end);
}

/** Input as it appears in a message: quoted, with control characters escaped, and cut when long. */
export function excerpt(bytes: Uint8Array, start: number, end: number, most = 40): string {
  const text = JSON.stringify(decodeText(bytes, start, Math.min(end, start + most)));
  return end - start > most ? `${text}...` : text;
}

/** One byte as it appears in a message. */
export function describeByte(byte: number): string {
  if (byte >= 0x20 && byte < 0x7f) return `'${String.fromCharCode(byte)}'`;
  return `byte 0x${byte.toString(16).padStart(2, '0')}`;
}
