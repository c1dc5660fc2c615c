import { AT_SIGN, CARRIAGE_RETURN, GREATER_THAN, isBlank, LINE_FEED, SEMICOLON } from '../core/bytes.js';
import { readTag } from '../core/fastxpp-tag.js';
import { cannotAppend } from './appending.js';
import { RecordEncoder } from './encoding/encoder.js';
import type { Layout } from './encoding/record-layout.js';
import type { Destination } from './life-cycle.js';

function formatName({ isTagged, hasQuality }: Omit<Layout, 'lineWidth'>): string {
  if (hasQuality === undefined) return 'fastxpp';
  return `${isTagged ? 'fastxpp ' : ''}${hasQuality ? 'FASTQ' : 'FASTA'}`;
}

/** `layout` for records that follow a file which starts with `head`. Throws if that is of another format. */
export function continuedLayout(layout: Layout, head: Uint8Array, path: string | undefined): Layout {
  const start = head.findIndex((byte) => !isBlank(byte) && byte !== LINE_FEED && byte !== CARRIAGE_RETURN);
  // A comment can stand before FASTA, tagged or not.
  if (start < 0 || (head[start] === SEMICOLON && !layout.hasQuality)) return layout;
  const hasQuality = head[start] === AT_SIGN;
  const isTagged = readTag(head, start + 1, head.length) !== undefined;
  const isSequences = hasQuality || head[start] === GREATER_THAN;
  if (isSequences && isTagged === layout.isTagged && hasQuality === (layout.hasQuality ?? hasQuality)) {
    return { ...layout, hasQuality };
  }
  const found = isSequences ? formatName({ isTagged, hasQuality }) : 'something else';
  throw cannotAppend(path, `it holds ${found}, and the writer makes ${formatName(layout)}`);
}

/** An encoder whose records fit what `destination` already holds. */
export function encoderFor(layout: Layout, destination: Destination): RecordEncoder {
  const { head, path } = destination;
  return new RecordEncoder(continuedLayout(layout, head, path), destination, path);
}
