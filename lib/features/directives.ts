import { NUMBER_SIGN, QUOTE } from '../core/bytes.js';
import { decodeText } from '../core/text.js';
import type { Lines } from '../reader/line-walker.js';
import { firstWord } from '../table/annotation-lines.js';
import { quotingOf, unescapeQuotes } from '../table/quoting.js';

/** The name and the value of a `##` line, which a spreadsheet may have put in quotes. */
export function directiveOf(line: Lines): [name: string, value: string] | undefined {
  const { bytes } = line;
  const start = firstWord(bytes, line.start, line.end);
  if (bytes[start] !== NUMBER_SIGN || bytes[start + 1] !== NUMBER_SIGN) return undefined;
  const end = line.trimmedEnd;
  const isQuoted = start > line.start && bytes[start - 1] === QUOTE && quotingOf(bytes, start - 1, end);
  const plain = isQuoted ? unescapeQuotes(bytes, start + 2, end - 1) : undefined;
  const text = (plain ? decodeText(plain, 0, plain.length) : decodeText(bytes, start + 2, end)).trim();
  const [name] = text.split(/\s/, 1);
  return [name, text.slice(name.length).trimStart()];
}
