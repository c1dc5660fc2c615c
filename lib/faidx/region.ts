import { SeqlaneError } from '../core/errors.js';

/** Part of a sequence, from 0 and without its end, which is infinite where none was given. */
export interface Region {
  name: string;
  start: number;
  end: number;
}

const POSITION = String.raw`(?:\d[\d,]*(?:\.\d*)?|\.\d+)(?:[kmg]|e[+-]?\d+)?`;
const RANGE = new RegExp(`^(${POSITION})?(?:-(${POSITION})?)?$`, 'i');
const EXPONENTS: Record<string, string> = { k: 'e3', m: 'e6', g: 'e9' };

/** Takes `1,000`, `2k`, `1.5M` and `1e+03`. As in samtools, what is left of a fraction is dropped. */
function positionOf(text: string): number {
  const decimal = text.replaceAll(',', '').replace(/[kmg]$/i, (suffix) => EXPONENTS[suffix.toLowerCase()]);
  return Math.min(Math.floor(Number(decimal)), Number.MAX_SAFE_INTEGER);
}

function refuse(text: string, reason: string): never {
  throw new SeqlaneError('INVALID_REGION', `the region '${text}' ${reason}`);
}

function regionOf(text: string, name: string, range = ''): Region {
  const match = RANGE.exec(range) ?? refuse(text, 'should be NAME, NAME:FROM or NAME:FROM-TO');
  const [from = 1, to = Number.POSITIVE_INFINITY] = [match[1], match[2]].map((digits) =>
    digits === undefined ? undefined : positionOf(digits),
  );
  if (from === 0) refuse(text, 'starts at 0, but regions count from 1');
  if (to < from) refuse(text, 'ends before it starts');
  return { name, start: from - 1, end: to };
}

/** Reads samtools' `NAME[:FROM[-TO]]`, 1-based and inclusive. A name may hold colons, and may be put in braces. */
export function parseRegion(text: string, names: { has(name: string): boolean }): Region {
  const braced = /^\{(.*)\}(?::([^}]*))?$/.exec(text);
  if (braced && !names.has(text)) return regionOf(text, braced[1], braced[2]);
  const colon = text.lastIndexOf(':');
  if (colon < 0) return regionOf(text, text);
  const [name, range] = [text.slice(0, colon), text.slice(colon + 1)];
  if (!names.has(text))
    return names.has(name) || RANGE.test(range) ? regionOf(text, name, range) : regionOf(text, text);
  if (names.has(name)) refuse(text, `is ambiguous; write {${text}} or {${name}}:${range}`);
  return regionOf(text, text);
}
