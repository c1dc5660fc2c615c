import { COMPLEMENTS } from '../../backend/fallback/edit-letters.js';
import { isBytes } from '../../core/bytes.js';
import { asciiText, latin1Bytes } from '../../core/text.js';

function reverseBytes(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const reversed = new Uint8Array(bytes.length);
  for (let from = bytes.length - 1, to = 0; from >= 0; from--, to++) reversed[to] = COMPLEMENTS[bytes[from]];
  return reversed;
}

/**
 * The other strand: a string for a string, and new bytes for bytes. IUPAC codes are complemented, case is kept,
 * U becomes A and A becomes T, and other characters stay.
 */
export function reverseComplement(sequence: string): string;
export function reverseComplement(sequence: Uint8Array): Uint8Array<ArrayBuffer>;
export function reverseComplement(sequence: string | Uint8Array): string | Uint8Array<ArrayBuffer>;
export function reverseComplement(sequence: string | Uint8Array): string | Uint8Array<ArrayBuffer> {
  if (isBytes(sequence)) return reverseBytes(sequence);
  if (typeof sequence !== 'string') throw new TypeError('sequence must be a string or a Uint8Array');
  if (!/[\u0100-\uffff]/.test(sequence))
    return asciiText(reverseBytes(latin1Bytes(sequence)), 0, sequence.length);
  const complement = (letter: string) =>
    letter > '\xff' ? letter : String.fromCharCode(COMPLEMENTS[letter.charCodeAt(0)]);
  return Array.from(sequence, complement).reverse().join('');
}
