import { SeqlaneError } from '../core/errors.js';
import type { Shard } from '../source/reader-options.js';
import { joinTallies, type Tally } from './tally.js';

/** Which shard of which content a tally is of. */
export interface PartLabel extends Shard {
  fileSize: number;
  fingerprint: string;
}

/** The tally of a file, or of the part of it that `label` names. */
export interface Result {
  file: string;
  tally: Tally;
  label?: PartLabel;
}

/** The result for a shard, and the name of the document that it came from. */
export interface Part extends Required<Result> {
  source: string;
}

const MOST_MISSING_NAMED = 10;

/** What all parts of a file have in common. */
const SHARED: Record<string, (part: Part) => string | number> = {
  'shard count': (part) => part.label.count,
  'file size': (part) => part.label.fileSize,
  fingerprint: (part) => part.label.fingerprint,
  format: (part) => part.tally.format,
  'quality encoding': (part) => part.tally.qualityEncoding,
};

function mergeFile(file: string, parts: Part[]): Result {
  const refuse = (reason: string) => new SeqlaneError('CANNOT_MERGE', `can't merge ${file}: ${reason}`);
  const [first] = parts;
  const { count } = first.label;
  const byIndex = new Map<number, Part>();
  for (const part of parts) {
    for (const [name, read] of Object.entries(SHARED)) {
      if (read(part) === read(first)) continue;
      throw refuse(`its ${name} is ${read(first)} in ${first.source}, but ${read(part)} in ${part.source}`);
    }
    const { index } = part.label;
    const earlier = byIndex.get(index);
    if (earlier) throw refuse(`shard ${index}/${count} is repeated, in ${earlier.source} and ${part.source}`);
    byIndex.set(index, part);
  }
  if (parts.length < count) {
    const missing: string[] = [];
    for (let index = 0; index < count && missing.length < MOST_MISSING_NAMED; index++) {
      if (!byIndex.has(index)) missing.push(`${index}/${count}`);
    }
    const others = count - parts.length - missing.length;
    throw refuse(`missing shard ${missing.join(', ')}${others ? ` and ${others} more` : ''}`);
  }
  const inOrder = parts.toSorted((one, other) => one.label.index - other.label.index);
  return { file, tally: joinTallies(inOrder.map((part) => part.tally)) };
}

/** Joins parts, in any order, into one result a file. Throws `CANNOT_MERGE` unless each file has exactly its parts. */
export function mergeParts(parts: Part[]): Result[] {
  const byFile = new Map<string, Part[]>();
  for (const part of parts) {
    if (!byFile.get(part.file)?.push(part)) byFile.set(part.file, [part]);
  }
  return Array.from(byFile, ([file, ofFile]) => mergeFile(file, ofFile));
}
