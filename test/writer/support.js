import fc from 'fast-check';
import { MemoryOutput } from '../../lib/index.js';

export const STRATEGIES = ['scan', 'strip-newline', 'swar', 'read-once'];

/** What a writer makes of `records`. */
export function written(Writer, records, options) {
  const output = new MemoryOutput();
  const writer = new Writer(output, options);
  for (const record of records) writer.write(record);
  writer.close();
  return output.bytes();
}

/** A record as the parsers give it. */
export function read(id, sequence, quality, description = '') {
  const header = description ? `${id} ${description}` : id;
  return { header, id, description, sequence, ...(quality !== undefined && { quality }) };
}

export function withoutQuality({ quality, ...record }) {
  return record;
}

function text(characters, maxLength, minLength = 0) {
  return fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength, size: 'max' });
}

/** `pattern`, repeated or cut to `length`. */
function fill(pattern, length) {
  return ''.padEnd(length, pattern);
}

/** Lengths about a line, a SIMD block, the widest tagged line and the writer's pieces and buffer. */
const lengths = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: 0, max: 200 }) },
  { weight: 4, arbitrary: fc.constantFrom(0, 1, 59, 60, 61, 64, 120, 997, 998, 999, 1024, 1025) },
  { weight: 1, arbitrary: fc.constantFrom(32_767, 32_768, 32_769, 140_000) },
);

function readsNamedFrom(characters) {
  return fc
    .record({
      id: text(characters, 12),
      gap: fc.constantFrom(' ', '\t', ' \t '),
      description: text([...characters, ' ', '\t'], 30).map((words) => words.replace(/^[ \t]+/, '')),
      length: lengths,
      bases: text('ACGTNacgt*-.@+`1', 23).map((rest) => `A${rest}`),
      scores: text('!@+>;I~`', 19, 1),
    })
    .map((parts) => (parts.id === '' ? { ...parts, description: '' } : parts))
    .map(({ id, gap, description, length, bases, scores }) => ({
      ...read(id, fill(bases, length), fill(scores, length), description),
      header: description ? id + gap + description : id,
    }));
}

const ASCII = [...'ab01>@+;`|'];

/** Lists of FASTQ records that every writer must take. */
export const readLists = fc
  .constantFrom(ASCII, [...ASCII, ...'é日😀\u00a0\u2028\ufeff\ufffd\0\v'])
  .chain((characters) => fc.array(readsNamedFrom(characters), { maxLength: 8 }));
