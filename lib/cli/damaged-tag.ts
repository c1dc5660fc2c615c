import { HEADER, ROW_START } from '../backend/sequence-kernels.js';
import { BACKTICK } from '../core/bytes.js';
import { TAG_LENGTH } from '../core/fastxpp-tag.js';
import { asciiText } from '../core/text.js';
import type { RowView } from '../sequence/view.js';

const DIGITS = TAG_LENGTH - 2;
/** How many digits may be overwritten, lost or added in what is still taken for a tag. */
const MOST_DAMAGE = 3;

/** The length of the damaged tag that `header` starts with, or 0. Both of its backticks must be there. */
function damagedTagLength(header: string): number {
  const overwritten = header.slice(1, 1 + DIGITS).replace(/\d/g, '').length;
  const closing = header.search(/(?<=^`\d*)`/);
  if (header[1 + DIGITS] === '`' && overwritten <= MOST_DAMAGE) return TAG_LENGTH;
  return closing >= 0 && Math.abs(closing - 1 - DIGITS) <= MOST_DAMAGE ? closing + 1 : 0;
}

/** Takes a tag out of the view's header that is too damaged for its parser to have done so. */
export function dropDamagedTag({ rows }: RowView): void {
  const { table, bytes } = rows;
  const row = rows.current();
  const start = table[row + HEADER];
  if (bytes[start] !== BACKTICK || start !== table[row + ROW_START] + 1) return;
  const end = Math.min(table[row + HEADER + 1], start + TAG_LENGTH + MOST_DAMAGE);
  table[row + HEADER] += damagedTagLength(asciiText(bytes, start, end));
}
