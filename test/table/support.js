import {
  BedParser,
  DelimitedReader,
  FaiParser,
  Gff3Parser,
  GtfParser,
  MemoryOutput,
} from '../../lib/index.js';
import { outcome } from '../support/inputs.js';

/** Lines whose spaces stand for tabs, and whose `~` for spaces. */
export const tabbed = (...lines) =>
  Buffer.from(lines.map((line) => `${line.replaceAll(' ', '\t').replaceAll('~', ' ')}\n`).join(''));

export const shardsOf = (count) => Array.from({ length: count }, (_, index) => ({ index, count }));

/** What `read` gives, and the warnings as `CODE: message`. */
export function readWarned(Reader, input, options) {
  const warnings = [];
  const onWarning = ({ code, message }) => warnings.push(`${code}: ${message}`);
  return { ...read(Reader, input, { ...options, onWarning }), warnings };
}

/** What a reader gives, with rows of a `DelimitedReader` as arrays. */
export function read(Reader, input, options) {
  const { records, error } = outcome(() =>
    new Reader(typeof input === 'string' ? Buffer.from(input) : input, {
      onWarning() {},
      ...options,
    }).records(),
  );
  return { records: records.map((record) => record.toArray?.() ?? record), error };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat();

/** A valid file of each format, with its quirks. */
export const SAMPLES = [
  [
    'TSV',
    DelimitedReader,
    tabbed(
      'id n note',
      ...times(8, (index) => [
        `r${index} ${index * 1234567} ${index % 3 ? 'né' : ''}`,
        ...(index === 4 ? [''] : []),
      ]),
    ),
  ],
  [
    'BED6',
    BedParser,
    tabbed(
      'track~name=x',
      ...times(
        8,
        (index) =>
          `chr${index} ${index * 999} ${2 ** (index * 6) + 9000} n${index} ${index % 2 ? index : '0.5'} ${'+-.'[index % 3]}`,
      ),
      '#~end',
    ),
  ],
  [
    'BED12',
    BedParser,
    tabbed(
      ...times(4, (index) => `c 100 200 t${index} 0 + 110 190 ${index % 2 ? '0' : '1,2,3'} 2 10,20, 0,80,`),
    ),
  ],
  ['BED with spaces', BedParser, tabbed(...times(6, (index) => `c~${index}~~${index + 50}`))],
  [
    'GFF3',
    Gff3Parser,
    tabbed(
      '##gff-version~3',
      ...times(4, (index) => [
        `c s gene ${index + 1} 900 1e+3 - . ID=g${index};Note=a%2Cb,é`,
        `c s CDS 5 90 . + ${index % 3} Parent=g${index} `,
        '###',
      ]),
      '##FASTA',
      '>c',
      'ACGT',
    ),
  ],
  [
    'GTF',
    GtfParser,
    tabbed(
      '#!build~1',
      ...times(
        5,
        (index) => `1 s exon ${index + 1} 90 . + . gene_id~"g;${index}";~level~2;~tag~"a";~tag~"b";`,
      ),
    ),
  ],
  ['FAI', FaiParser, tabbed(...times(6, (index) => `s${index} ${index * 700} ${index * 800 + 4} 60 61`))],
];

/** The bytes that a writer gives for what `fill` writes to it. */
export function written(Writer, fill, options) {
  const output = new MemoryOutput();
  const writer = new Writer(output, options);
  fill(writer);
  writer.close();
  return Buffer.from(output.bytes());
}
