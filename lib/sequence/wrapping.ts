// A line of FASTA that starts with '#' or '@' may be a comment, a FASTQ header or letters: a sequence may hold
// both characters, and wrapping can put them first. The parsers, the indexer and the writers all decide here.
import { AT_SIGN, NUMBER_SIGN, PLUS } from '../core/bytes.js';
import { latin1Bytes } from '../core/text.js';

const KINDS = [/[ACGTUN]/, /[A-Z]/, /[acgtun]/, /[a-z]/, /\d/, /[#*.+@-]/, /[!-=?-~]/];
const LETTERS = 0b1111;
const LOWER_CASE = 0b1100;
const MARKS = 0b100000;
/** What no writer puts in a sequence line, such as a space. */
export const FOREIGN = 0b10000000;

/** One bit for each byte, which says what kind of character it is. 0 for those that can't be bases. */
export const KIND_OF = Uint8Array.from({ length: 256 }, (_, byte) => {
  const index = KINDS.findIndex((kind) => kind.test(String.fromCharCode(byte)));
  return index < 0 ? 0 : 1 << index;
});

const USUAL_WIDTH = 60;
/** Two lines of one width show that a sequence is wrapped, unless they are as short as this. */
const CHANCE_WIDTH = 9;

/** The kinds of the characters in `bytes[start, end)`. */
export function kindsIn(bytes: Uint8Array, start: number, end: number): number {
  let kinds = 0;
  for (let at = start; at < end; at++) kinds |= KIND_OF[bytes[at]] || FOREIGN;
  return kinds;
}

/** What the lines of one record show of themselves. */
export class Wrapping {
  /** Whether the lines are as a writer wraps them: of one width but for the last, and without white space. */
  isEven = true;
  private width = 0;
  private fullLines = 0;
  private hasEnded = false;
  private plainKinds = 0;
  /** Of the lines that start with '#'. */
  private markedKinds = 0;
  private isMarkedFull = false;
  private hasAtSign = false;
  private hasFastqSign = false;

  /** Adds `count` lines of one length, given the first byte of each. */
  add(first: number, length: number, kinds: number, count = 1): void {
    this.width ||= length;
    if (length > 0 && (this.hasEnded || length > this.width || kinds & FOREIGN)) this.isEven = false;
    const isFull = length === this.width && length > 0;
    if (isFull) this.fullLines += count;
    else this.hasEnded = true;
    if (first === NUMBER_SIGN) {
      this.markedKinds |= kinds;
      this.isMarkedFull ||= isFull;
    } else {
      this.plainKinds |= kinds;
    }
    this.hasFastqSign ||= first === AT_SIGN ? (kinds & FOREIGN) !== 0 : first === PLUS && this.hasAtSign;
    this.hasAtSign ||= first === AT_SIGN;
  }

  /** Whether a line that starts with '@' is a FASTQ header: it has words, or a '+' line comes after it. */
  get holdsFastq(): boolean {
    return this.hasFastqSign && !this.isEven;
  }

  /** Whether the lines that start with '#' are letters, and not comments. */
  get areMarksLetters(): boolean {
    const { width, markedKinds, isMarkedFull } = this;
    if (!this.isEven || this.plainKinds === 0) return this.isEven;
    const novel = markedKinds & ~this.plainKinds & ~MARKS;
    const isWrapped = width === USUAL_WIDTH || (this.fullLines > 1 && width > CHANCE_WIDTH);
    if (isWrapped) return isMarkedFull || (novel & LOWER_CASE) === 0;
    return novel === 0 && (isMarkedFull || (markedKinds & LETTERS) !== 0);
  }
}

/** Whether no line of a sequence would be taken for a comment, once wrapped. A `lineWidth` of 0 is one line. */
export function readsBackWrapped(sequence: string | Uint8Array, lineWidth: number): boolean {
  if (typeof sequence === 'string')
    return !sequence.includes('#') || readsBackWrapped(latin1Bytes(sequence), lineWidth);
  if (!sequence.includes(NUMBER_SIGN)) return true;
  const wrapping = new Wrapping();
  let isMarked = false;
  for (let start = 0; start < sequence.length; start += lineWidth || sequence.length) {
    const end = Math.min(start + (lineWidth || sequence.length), sequence.length);
    wrapping.add(sequence[start], end - start, kindsIn(sequence, start, end));
    isMarked ||= sequence[start] === NUMBER_SIGN;
  }
  return !isMarked || wrapping.areMarksLetters;
}
