import { type WarningOptions, warn } from './warnings.js';

/** The options of every reader and writer. One object may serve several classes, so they share one list. */
export const OPTION_NAMES = [
  'append',
  'autoClose',
  'capacity',
  'checkIds',
  'compression',
  'compressionLevel',
  'delimiter',
  'format',
  'growthEnabled',
  'hasHeader',
  'lineWidth',
  'maxCapacity',
  'maxFields',
  'maxMemory',
  'maxReadAhead',
  'onDirective',
  'onMetadata',
  'onProgress',
  'onWarning',
  'policy',
  'qualities',
  'qualityEncoding',
  'rowNames',
  'shard',
  'signal',
  'standardColumns',
  'strategy',
  'threads',
  'unquote',
  'validate',
] as const;

/** A loop over many files with one options object is told once. */
const reported = new WeakSet<object>();

/** How many letters must be added, dropped or changed to turn one word into the other. */
function editDistance(one: string, other: string): number {
  let above = Array.from({ length: other.length + 1 }, (_, index) => index);
  for (let line = 0; line < one.length; line++) {
    const row = [line + 1];
    for (let index = 0; index < other.length; index++) {
      row.push(
        Math.min(row[index] + 1, above[index + 1] + 1, above[index] + Number(one[line] !== other[index])),
      );
    }
    above = row;
  }
  return above[other.length];
}

function nearest(name: string, known: readonly string[]): string {
  const wanted = name.toLowerCase();
  // `level` means `compressionLevel`, although other names are fewer letters away.
  const distance = (candidate: string) =>
    editDistance(wanted, candidate) / (wanted.length > 3 && candidate.includes(wanted) ? 8 : 1);
  return known.reduce((best, next) =>
    distance(next.toLowerCase()) < distance(best.toLowerCase()) ? next : best,
  );
}

/** Warns of each member of `options` that is not `known`. It is no error, as a program may keep its own there. */
export function warnOfUnknownOptions(
  options: object,
  path: string | undefined,
  known: readonly string[] = OPTION_NAMES,
  listener: WarningOptions = options,
): void {
  for (const name of reported.has(options) ? [] : Object.keys(options)) {
    if (known.includes(name)) continue;
    reported.add(options);
    const message = `the option ${JSON.stringify(name)} is unknown, and is ignored; the nearest is ${nearest(name, known)}`;
    warn(listener, path, 'UNKNOWN_OPTION', message);
  }
}
