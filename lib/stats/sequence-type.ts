import { asciiText } from '../core/text.js';
import type { SequenceType } from './tally.js';

const LETTERS_LOOKED_AT = 10_000;

/** From the narrowest. DNA and RNA have the IUPAC ambiguity codes. */
const ALPHABETS: [SequenceType, RegExp][] = [
  ['DNA', /^[ACGTRYSWKMBDHVN .-]+$/i],
  ['RNA', /^[ACGURYSWKMBDHVN .-]+$/i],
  ['Protein', /^[A-Z*_ .-]+$/i],
];

/** Guesses as seqkit does: the narrowest alphabet that holds the start of the sequence. */
export function guessType(sequence: Uint8Array): SequenceType {
  const start = asciiText(sequence, 0, Math.min(sequence.length, LETTERS_LOOKED_AT));
  return ALPHABETS.find(([, alphabet]) => alphabet.test(start))?.[0] ?? 'Unlimit';
}
