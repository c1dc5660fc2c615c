import { isUtf8 } from './builtins.js';

/** The methods behind `Buffer.toString`, which cost half as much without its checks. */
interface Slices {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
}

/** What Windows-1252 has at 0x80 to 0x9f, where it differs from Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Text that is known to be ASCII, by plain copy. */
export function asciiText(bytes: Buffer, start: number, end: number): string {
  return (bytes as Buffer & Slices).latin1Slice(start, end);
}

/** Text as UTF-8, or as Windows-1252 where the bytes are not valid UTF-8. */
export function decodeText(bytes: Buffer, start: number, end: number): string {
  const text = (bytes as Buffer & Slices).utf8Slice(start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  return asciiText(bytes, start, end).replace(
    /[\x80-\x9f]/g,
    (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80],
  );
}

/** Input as it appears in a message: quoted, with control characters escaped, and cut when long. */
export function excerpt(bytes: Buffer, start: number, end: number, most = 40): string {
  const text = JSON.stringify(decodeText(bytes, start, Math.min(end, start + most)));
  return end - start > most ? `${text}...` : text;
}

/** One byte as it appears in a message. */
export function describeByte(byte: number): string {
  if (byte >= 0x20 && byte < 0x7f) return `'${String.fromCharCode(byte)}'`;
  return `byte 0x${byte.toString(16).padStart(2, '0')}`;
}
