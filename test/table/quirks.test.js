import { expect, test } from 'vitest';
import { BedParser, FeatureParser, Gff3Parser, GtfParser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { outcome } from '../support/inputs.js';
import { read, readWarned, tabbed } from './support.js';

const SIX = 'c 100 200 n 5 +';
const TWELVE = `${SIX} 110 190 1,2,3 2 10,20, 0,80,`;
const EIGHT = 'c s gene 1 9 . + .';
const GFF3 = `${EIGHT} ID=a`;
const GTF = `${EIGHT} gene_id~"g";`;
const FORMATS = {
  six: [BedParser, SIX],
  twelve: [BedParser, TWELVE],
  gff3: [Gff3Parser, GFF3],
  gtf: [GtfParser, GTF],
};
const VERSION = '##gff-version~3';

/** Under `validate`, also a loop that asks its views for nothing must fail at line 3. */
function expectRefused(kind, line, message = /./) {
  const [Parser, clean] = FORMATS[kind];
  for (const Reader of Parser === BedParser ? [Parser] : [Parser, FeatureParser]) {
    const { records, error } = outcome(() =>
      new Reader(tabbed(VERSION, clean, line, clean), { validate: true }).views(),
    );
    expect([records.length, error]).toMatchObject([
      1,
      { name: 'ParseError', line: 3, message: expect.stringMatching(message) },
    ]);
  }
}

describeBackends('files that break the rules and have one meaning', () => {
  test.each([
    ['six', '"c" 100 200 "n" "5" "+"', {}],
    ['six', 'c 100 200 "a,~""b""" 5 +', { name: 'a, "b"' }],
    ['six', 'c 100 200 "5\\"~é" 5 +', { name: '5" é' }],
    ['six', '\ufeffc 100 200 n 5 +', {}],
    ['six', 'c~~ ~100 ~200 n~ ~5 +', {}],
    ['six', 'c 100 200 ~n 5 +', {}],
    ['six', `${SIX}  `, {}],
    ['six', 'c 100 200 n NA *', { score: null, strand: null }],
    ['twelve', TWELVE.replace('190', '203'), { thickEnd: 203 }],
    [
      'twelve',
      TWELVE.replace('10,20', '90,20'),
      {
        blocks: [
          { start: 0, size: 90 },
          { start: 80, size: 20 },
        ],
      },
    ],
    ['twelve', TWELVE.replace(/\S+,\S+/g, '"$&"'), {}],
    ['gff3', '"c" "s" "gene" 1 9 "." "+" "." "ID=a"', {}],
    ['gff3', `${EIGHT} "ID=a,b"`, { attributes: { ID: ['a', 'b'] } }],
    ['gff3', `\ufeff${GFF3}`, {}],
    ['gff3', 'c s gene 1 9 NA * NA ID=a', { strand: null }],
    ['gff3', `${EIGHT} x;ID=a;~see~"b"`, { attributes: { x: [], ID: ['a'], 'see "b"': [] } }],
    ['gff3', `${GFF3} b; Note=c `, { attributes: { ID: ['a\tb'], Note: ['c'] } }],
    ['gff3', `${GFF3} `, {}],
    ['gff3', EIGHT, { attributes: {} }],
    ['gtf', EIGHT, { attributes: {} }],
    ['gtf', `${EIGHT} "gene_id~""g"";"`, {}],
    ['gtf', `${EIGHT} "gene_id~\\"g\\";"`, {}],
    ['gtf', GTF.replace(' . +', ' ~7.5 +'), { score: 7.5 }],
    ['gtf', `${EIGHT} g1.t1`, { attributes: { 'g1.t1': [] } }],
    [
      'gtf',
      `${GTF}~a~"1"~"2","3;";~Target~"m"~1~80`,
      { attributes: { gene_id: ['g'], a: ['1', '2', '3;'], Target: ['m', '1', '80'] } },
    ],
    ['gtf', `${GTF} a "b c";`, { attributes: { gene_id: ['g'], a: ['b\tc'] } }],
  ])('%s: %j is read with one warning, and refused by validate', (kind, line, changes) => {
    const [Parser, clean] = FORMATS[kind];
    const [plain] = read(Parser, tabbed(clean)).records;
    const odd = { ...plain, ...changes };
    for (const capacity of [1, undefined]) {
      expect(readWarned(Parser, tabbed(clean, line, line, clean, line), { capacity })).toEqual({
        records: [plain, odd, odd, plain, odd],
        warnings: [expect.stringMatching(/^NONSTANDARD: <input>: line 2: /)],
      });
    }
    expect(read(Parser, tabbed('#', line, clean))).toEqual({ records: [odd, plain] });
    expectRefused(kind, line);
  });

  test('a quote that does not enclose its field is text', () => {
    const names = ['"a', 'a"', '"a"b"', '3\'"end"', '"'];
    const { records, warnings } = readWarned(BedParser, tabbed(...names.map((name) => `c 1 2 ${name}`)));
    expect([records.map(({ name }) => name), warnings]).toEqual([names, []]);
  });

  test.each([
    [BedParser, SIX, 'chrom chromStart chromEnd name score strand'],
    [BedParser, SIX, '"V1" "V2" "V3" "V4" "V5" "V6"'],
    [BedParser, SIX, 'chr~start~stop~1~2~3'],
    [Gff3Parser, GFF3, 'seqid source type start end score strand phase attributes'],
  ])('a header row goes to onMetadata, also where a joined file repeats it (%#)', (Parser, row, header) => {
    const lines = [];
    const input = tabbed(header, row, row, `\ufeff${header}`, row);
    expect(read(Parser, input, { onMetadata: (line) => lines.push(`${line}\n`) })).toEqual(
      read(Parser, tabbed(row, row, row)),
    );
    expect(lines).toEqual(Array(2).fill(String(tabbed(header))));
    expect(read(Parser, input, { validate: true }).error.line).toBe(1);
  });

  test('metadata that a spreadsheet quoted is still metadata', () => {
    const directives = [];
    const input = tabbed('"##note~a,~""b"""  ', '"track~name=""x""" ', '\ufeff##gff-version~3', GFF3);
    const { records } = read(Gff3Parser, input, { onDirective: (...parts) => directives.push(parts) });
    expect([records.length, directives]).toEqual([
      1,
      [
        ['note', 'a, "b"'],
        ['gff-version', '3'],
      ],
    ]);
  });

  test('a last row that lost its ninth column is cut, unless others have eight too', () => {
    expect(read(GtfParser, tabbed(GTF, EIGHT).subarray(0, -1)).error.code).toBe('TRUNCATED');
    expect(read(GtfParser, tabbed(EIGHT, EIGHT).subarray(0, -1)).records).toHaveLength(2);
  });
});

describeBackends('validate', () => {
  test.each([
    ['six', 'c 100 200 n 1001 +', /0 to 1000/],
    ['six', 'c 100 200 n 2.5 +', /0 to 1000/],
    ['six', 'c 100 200 n pool +', /standardColumns/],
    ['six', 'c 100 200  5 +', /name/],
    ['six', 'c +100 200 n 5 +', /digits/],
    ['twelve', TWELVE.replace('110 190', '0 0'), /thickStart/],
    ['twelve', TWELVE.replace('1,2,3', 'red'), /itemRgb/],
    ['twelve', TWELVE.replace(' 2 ', ' 3 '), /blockCount/],
    ['gff3', GFF3.replace('gene', 'CDS'), /phase/],
    ['gff3', GFF3.replace('c', 'c~1'), /seqid/],
    ['gff3', GFF3.replace(' s ', '  '), /source is empty/],
    ['gff3', `${GFF3};Note=5%`, /%25/],
    ['gff3', `${GFF3};Note=a=b`, /%3D/],
    ['gff3', `${GFF3};Note=a&b`, /%26/],
    ['gff3', `${GFF3};Target=a~b~1~9`, /%20/],
    ['gtf', `${EIGHT} a~"b";`, /gene_id/],
    ['gtf', GTF.replace('gene ', 'exon '), /transcript_id/],
    ['gtf', GTF.slice(0, -1), /';'/],
    ['gtf', GTF.replace('+', '?'), /strand/],
  ])('%s: %j is read without it, and refused with it', (kind, line, message) => {
    const [Parser, clean] = FORMATS[kind];
    expect(read(Parser, tabbed(clean, line)).records).toHaveLength(2);
    expectRefused(kind, line, message);
  });

  test('clean files pass without a warning, and GFF3 needs its version', () => {
    for (const [Parser, clean] of Object.values(FORMATS)) {
      const input = tabbed(VERSION, clean, '', '#~note', clean, clean);
      expect(readWarned(Parser, input, { validate: true })).toEqual({ ...read(Parser, input), warnings: [] });
    }
    expect(read(Gff3Parser, tabbed('#', VERSION, GFF3), { validate: true }).error.message).toMatch(
      /:1: .*gff-version 3/,
    );
    expect(() => new BedParser(tabbed(SIX), { validate: 'yes' })).toThrow(TypeError);
  });
});
