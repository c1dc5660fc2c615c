import { HEADER } from '../../backend/sequence-kernels.js';
import { Clearance } from '../../sequence/edit/passes.js';
import type { SequenceRows } from '../../sequence/sequence-rows.js';

/** All writers share them for a reader, so spreading its records over many files checks nothing twice. */
const known = new WeakMap<SequenceRows, Clearance[]>();

/** Tells the rows that may be written as they are, also trimmed or reversed: with their qualities, or without. */
export function copyableRows(rows: SequenceRows, withQuality: boolean): Clearance {
  const both = known.get(rows) ?? [];
  known.set(rows, both);
  both[Number(withQuality)] ??= new Clearance(rows, (row, count, body) =>
    rows.feed.backend.kernels.countCopyable(...rows.column(HEADER, row, count), body, withQuality),
  );
  return both[Number(withQuality)];
}
