import { DESCRIPTION, HEADER, ID } from '../../backend/sequence-kernels.js';
import { BACKTICK, SPACE, TAB, TILDE } from '../../core/bytes.js';
import { splitHeader } from '../record.js';
import type { SequenceRows } from '../sequence-rows.js';
import { NOT_PLAIN } from './row-edits.js';

/** Why a header of these parts would not read back as them, or undefined. It goes on from the record's name. */
export function nameFlaw(id: string, description: string): string | undefined {
  if (/[ \t]/.test(id)) return 'has white space in its id; what follows the id belongs in description';
  if (/^[ \t]/.test(description))
    return 'has white space at the start of its description, where it would be lost';
  if (id === '' && description !== '')
    return 'has a description but no id, so its first word would be read as the id';
  if (/[\n\r]/.test(id) || /[\n\r]/.test(description)) return 'has a line break in its header';
  if (/\p{Surrogate}/u.test(`${id} ${description}`))
    return "has half of a surrogate pair in its header, which UTF-8 can't hold";
  return undefined;
}

/** A longer name goes to a writer as a string. */
const LONGEST_PLAIN_NAME = 4096;

/** Puts `text` at `at`, and returns its end. `NOT_PLAIN` unless it is all from `lowest` to '~', with no backtick. */
function putPlain(name: DataView, at: number, text: string, lowest: number): number {
  const { length } = text;
  if (at + length > LONGEST_PLAIN_NAME) return NOT_PLAIN;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < lowest || code > TILDE || code === BACKTICK) return NOT_PLAIN;
    name.setUint8(at + index, code);
  }
  return at + length;
}

/** The description that the input has, with the gap before it. */
function scannedTail(rows: SequenceRows, row: number): string {
  if (rows.isAscii()) {
    const names = rows.splitNames();
    const end = names[row + DESCRIPTION + 1];
    return names[row + DESCRIPTION] === end ? '' : rows.text(names[row + ID + 1], end);
  }
  // The encoding is decided for the header as a whole.
  const header = rows.text(rows.table[row + HEADER], rows.table[row + HEADER + 1]);
  return splitHeader(header).description === '' ? '' : header.replace(/^[ \t]*[^ \t]*/, '');
}

/** What follows the id of the current row, from the gap on. */
function tailOf(rows: SequenceRows, row: number): string {
  return (rows.isRenamed(row) ? rows.edits.tail : undefined) ?? scannedTail(rows, row);
}

/** The header of a row that was renamed. */
export function newHeader(rows: SequenceRows, row: number): string {
  return rows.edits.id + tailOf(rows, row);
}

function renameCarefully(rows: SequenceRows, row: number, id: string, description: string | undefined): void {
  const tail = description === undefined ? tailOf(rows, row) : description && ` ${description}`;
  // A description that stays is the input's affair, and the writer's to refuse.
  const flaw = nameFlaw(id, description ?? (tail && '.'));
  if (flaw) {
    const error = new RangeError(
      `${JSON.stringify(id.slice(0, 100))} can't be a read's name: the read then ${flaw}`,
    );
    throw Object.assign(error, { code: 'INVALID_HEADER' });
  }
  // The input's own description may hold a CR.
  const size = tail.includes('\r') ? NOT_PLAIN : putPlain(rows.edits.name, 0, id + tail, TAB);
  rows.edits.rename(row, id, tail, size);
}

export function rename(rows: SequenceRows, row: number, id: string, description: string | undefined): void {
  if (typeof id !== 'string') throw new TypeError(`id must be a string, not ${typeof id}`);
  if (description !== undefined && typeof description !== 'string') {
    throw new TypeError(`description must be a string, not ${typeof description}`);
  }
  const { edits } = rows;
  if (edits.nameSize === NOT_PLAIN && edits.name.byteLength === 0)
    edits.name = new DataView(new ArrayBuffer(LONGEST_PLAIN_NAME));
  const tail = description === undefined || description === '' ? description : ` ${description}`;
  const isUsual =
    edits.renamedRow !== row &&
    id.length > 0 &&
    (tail === undefined ? rows.isAscii() === true : tail[1] !== ' ');
  // The usual name is checked as it is put in place, which spoils no name of this row.
  let size = isUsual ? putPlain(edits.name, 0, id, SPACE + 1) : NOT_PLAIN;
  if (size !== NOT_PLAIN && tail !== undefined) size = putPlain(edits.name, size, tail, SPACE);
  if (size === NOT_PLAIN) renameCarefully(rows, row, id, description);
  else edits.rename(row, id, tail, size);
}
