import { currentBackend } from '../../backend/loader.js';
import { BACKTICK, isBlank, TAB } from '../../core/bytes.js';
import { type OutputBuffer, PIECE_SIZE } from './output-buffer.js';
import type { WritableRecord } from './record-checks.js';
import type { Layout } from './record-layout.js';
import { FRAME_SIZE, putMarker } from './tagging.js';

/**
 * Whether the id, a space and the description are what would be written. A `header` counts only if it consists of
 * them, and then differs only by other white space, which shows at these places.
 */
function hasPlainGap(header: unknown, id: string, description: string): boolean {
  if (typeof header !== 'string' || header.length <= id.length + description.length) return true;
  if (description === '') return !isBlank(header.charCodeAt(0)) && !isBlank(header.charCodeAt(id.length));
  return header.length === id.length + 1 + description.length
    ? header.charCodeAt(id.length) !== TAB
    : !isBlank(header.charCodeAt(0)) &&
        !(isBlank(header.charCodeAt(id.length)) && isBlank(header.charCodeAt(id.length + 1)));
}

/** Writes and checks a short record of ASCII strings in one kernel call. False, with nothing written, for any other. */
export function putObject(
  record: WritableRecord,
  layout: Layout,
  hasQuality: boolean | undefined,
  output: OutputBuffer,
): boolean {
  if (typeof record !== 'object' || record === null || hasQuality === undefined) return false;
  const { id, description = '', sequence } = record;
  const quality = layout.hasQuality === false ? undefined : (record.quality ?? undefined);
  if (typeof id !== 'string' || typeof description !== 'string' || typeof sequence !== 'string') return false;
  if (hasQuality ? typeof quality !== 'string' || quality.length !== sequence.length : quality !== undefined)
    return false;
  const size = FRAME_SIZE + id.length + description.length + 2 * sequence.length;
  if (size > 2 * PIECE_SIZE || id.charCodeAt(0) === BACKTICK || !hasPlainGap(record.header, id, description))
    return false;

  output.reserve(size);
  const start = output.end;
  const width = putMarker(output, layout, sequence.length, hasQuality);
  const { kernels } = currentBackend();
  const end = kernels.putStrings(
    output.bytes,
    output.end,
    id,
    description,
    sequence,
    typeof quality === 'string' ? quality : width,
  );
  output.end = end < 0 ? start : end;
  return end >= 0;
}
