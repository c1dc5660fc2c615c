import { HEADER, ID, SEQUENCE } from '../../backend/sequence-kernels.js';
import { sameBytes } from '../../core/bytes.js';
import { ParseError, type Place } from '../../core/errors.js';
import { decodeText } from '../../core/text.js';
import type { SequenceRows } from '../sequence-rows.js';

const ORDINALS = ['first', 'second', 'third', 'fourth'];

/** The start of the next row's id. */
function idOf(rows: SequenceRows): string {
  const names = rows.splitNames();
  const start = names[rows.next + ID];
  return decodeText(rows.bytes, start, Math.min(names[rows.next + ID + 1], start + 200));
}

/** The next rows of two sides are not mates. */
export function outOfStepFault(one: SequenceRows, other: SequenceRows): ParseError {
  const { path } = one.feed;
  const where = path && one.feed !== other.feed ? ` (record ${one.recordNumber(one.next)} of ${path})` : '';
  const ids = `expected the mate of ${idOf(one)}${where}, found ${idOf(other)}`;
  const reason = `mates are out of step: ${ids}; set checkIds to false if their ids are meant to differ`;
  return other.fault(other.next, 'PAIR_MISMATCH', reason);
}

/** The file of input `side` ended at `place`, while `longer` has another row. */
export function endedFirstFault(place: Place, side: number, longer: SequenceRows): ParseError {
  const which = side < ORDINALS.length ? `the ${ORDINALS[side]} file` : `file ${side + 1}`;
  const reason =
    `the files have different numbers of reads: ${which} ended first, after ${(place.record ?? 1) - 1}, ` +
    `while ${longer.feed.path ?? 'the other'} goes on with ${idOf(longer)}`;
  return new ParseError('PAIR_MISMATCH', reason, place);
}

export function oddFault(held: SequenceRows): ParseError {
  return held.recordFault(
    held.next,
    'PAIR_MISMATCH',
    'has no mate: the file ends after an odd number of reads',
  );
}

/** The read number that the next row's header states, as `/1` or as Illumina's ` 1:N:`. */
function readNumberOf({ bytes, table, next }: SequenceRows): string | undefined {
  const start = table[next + HEADER];
  const header = decodeText(bytes, start, Math.min(table[next + HEADER + 1], start + 1000));
  return /^\s*\S+?(\/[1-4](?!\S)| [1-4]:[YN]:)/.exec(header)?.[1];
}

function haveSameSequence(one: SequenceRows, other: SequenceRows): boolean {
  const [start, end] = one.table.subarray(one.next + SEQUENCE);
  const [otherStart, otherEnd] = other.table.subarray(other.next + SEQUENCE);
  return (
    end - start === otherEnd - otherStart && sameBytes(one.body, start, other.body, otherStart, end - start)
  );
}

/** Warns if the next rows of two sides show that they are one read twice. An index read may bear its read's number. */
export function warnOfSameRead(one: SequenceRows, other: SequenceRows, mayBeIndex: boolean): void {
  const { identity } = one.feed.origin;
  let reason: string;
  if (one.feed !== other.feed && identity !== undefined && identity === other.feed.origin.identity) {
    reason = 'the same file is given as both mates, so each read is paired with itself';
  } else {
    const number = readNumberOf(one);
    if (!number || number !== readNumberOf(other)) return;
    if ((mayBeIndex || number[0] !== '/') && !haveSameSequence(one, other)) return;
    reason = `both mates of ${idOf(one)} are marked as read ${number[1]}, so the same reads may have been given twice`;
  }
  other.feed.places.warnOnce('SAME_MATES', reason);
}
