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
  const start = Buffer.from(sequence.subarray(0, LETTERS_LOOKED_AT)).toString('latin1');
  return ALPHABETS.find(([, alphabet]) => alphabet.test(start))?.[0] ?? 'Unlimit';
}
