import fc from 'fast-check';
import { seededRandom } from './inputs.js';

const stringOf = (characters, limits) => fc.string({ unit: fc.constantFrom(...characters), ...limits });
const lengths = fc.oneof(fc.constant(0), fc.constant(64), fc.nat(12), fc.nat(200));

function recordOf([name, gap, description, length, seed]) {
  // White space before an id is skipped, so a description needs one.
  const id = name || (description && 'a');
  const random = seededRandom(seed);
  const pick = (characters) => Array.from({ length }, () => characters[random(characters.length)]).join('');
  const header = description ? id + gap + description : id;
  return { header, id, description, sequence: pick('ACGTACGTNacgt*-.'), quality: pick('@+!I~5>;') };
}

/** Lists of FASTQ records with awkward headers and qualities. */
export const someRecords = fc.array(
  fc
    .tuple(
      stringOf('ab1/.:|@>+é日', { maxLength: 70 }),
      stringOf(' \t', { minLength: 1, maxLength: 2 }),
      stringOf('cd=@> \tñ', { maxLength: 70 }).map((text) => text.trim()),
      lengths,
      fc.nat(),
    )
    .map(recordOf),
  { maxLength: 8 },
);

/** Ways to lay the same records out. */
export const someStyle = fc.record({
  ending: fc.constantFrom('\n', '\n', '\r\n', '\r'),
  width: fc.constantFrom(0, 0, 1, 7, 60, 64, 130),
  repeatsTitle: fc.boolean(),
  hasBlankLines: fc.boolean(),
  hasFinalNewline: fc.boolean(),
  encoding: fc.constantFrom('utf8', 'utf8', 'utf8', 'bom', 'utf16le', 'utf16be'),
});

export function withoutQuality({ quality: _, ...record }) {
  return record;
}

function wrap(text, width) {
  return width === 0 ? [text] : (text.match(new RegExp(`.{1,${width}}`, 'g')) ?? ['']);
}

function tagOf(length, lines, firstLine) {
  const digits = (value, width) => String(value).padStart(width, '0');
  return `\`${digits(length, 9)}${digits(lines, 7)}${digits(firstLine > 998 ? 0 : firstLine + 1, 3)}\``;
}

/** The lines of a record in a format: `fastq`, `fasta`, or either with `+tags`. */
function linesOf({ header, sequence, quality }, format, { width = 0, repeatsTitle = false }) {
  const isTagged = format.endsWith('+tags');
  if (format.startsWith('fastq')) {
    const title = (isTagged ? tagOf(sequence.length, 1, sequence.length) : '') + header;
    const columns = isTagged ? 0 : width;
    return [
      `@${title}`,
      ...wrap(sequence, columns),
      repeatsTitle ? `+${title}` : '+',
      ...wrap(quality, columns),
    ];
  }
  const lines = sequence ? wrap(sequence, width) : [];
  return [
    `>${isTagged ? tagOf(sequence.length, lines.length, lines[0]?.length ?? 0) : ''}${header}`,
    ...lines,
  ];
}

/** A file of these records, written without the library. */
export function render(records, format, style = {}) {
  const { ending = '\n', hasBlankLines = false, hasFinalNewline = true, encoding = 'utf8' } = style;
  const lines = records.flatMap((record) => [
    ...linesOf(record, format, style),
    ...(hasBlankLines ? [''] : []),
  ]);
  const text = lines.join(ending) + (hasFinalNewline && lines.length > 0 ? ending : '');
  if (encoding === 'utf8') return Buffer.from(text);
  const marked = Buffer.from(`\ufeff${text}`, encoding === 'bom' ? 'utf8' : 'utf16le');
  return encoding === 'utf16be' ? marked.swap16() : marked;
}

/** Ordinary reads, of `length` bases or of lengths that vary. */
export function makeReads(count, length) {
  const random = seededRandom(count);
  return Array.from({ length: count }, (_, index) =>
    recordOf([`read${index}`, ' ', `lane=${index % 7}`, length ?? 1 + random(150), index]),
  );
}
