// Which bytes may stand where. native/scan/alphabets.h has the same sets.

function alphabet(members: RegExp): Uint8Array {
  const table = new Uint8Array(256);
  for (let byte = 0; byte < 128; byte++) table[byte] = Number(members.test(String.fromCharCode(byte)));
  return table;
}

const STRICT = alphabet(/[A-Za-z*.-]/);
const LENIENT = alphabet(/[!-:<=?-~]/);
const PLAIN = alphabet(/[!"$-:<=?A-~]/);

/** The same as `sequenceAlphabet` without '#' and '@', which kernels leave to the careful paths. */
export function plainAlphabet(validate: boolean): Uint8Array {
  return validate ? STRICT : PLAIN;
}

/** 1 for each byte that a sequence may hold: letters and `*-.`, or whatever can't break a record. */
export function sequenceAlphabet(validate: boolean): Uint8Array {
  return validate ? STRICT : LENIENT;
}

/** The first byte of `bytes[start, end)` that is not in `members`, or `end`. */
export function findOutside(bytes: Uint8Array, start: number, end: number, members: Uint8Array): number {
  let at = start;
  while (at < end && members[bytes[at]] === 1) at++;
  return at;
}

/** The first byte of `bytes[start, end)` that is no quality from `lowest` up, or `end`. */
export function findBadQuality(bytes: Uint8Array, start: number, end: number, lowest: number): number {
  let at = start;
  while (at < end && bytes[at] >= lowest && bytes[at] <= 0x7e) at++;
  return at;
}
