import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { host } from '../../lib/core/host.js';
import { DelimitedReader, FastaParser, FastqParser, LineIterator, PairedParser } from '../../lib/index.js';
import { BACKENDS, describeBackends } from '../support/backends.js';
import { outcome, temporaryFolder } from '../support/inputs.js';
import { runProgram } from '../support/processes.js';

const folder = temporaryFolder();
const HEADER_SIZE = 70 * 2 ** 20;
const latin1 = (text) => Buffer.from(text, 'latin1');
const bomb = folder.write(
  'bomb.fa.gz',
  Buffer.concat([
    gzipSync('>'),
    ...Array(70).fill(gzipSync(Buffer.alloc(2 ** 20, 0x93))),
    gzipSync('\nACGT\n'),
  ]),
);

const WHOLE = [HEADER_SIZE, '“'];
const FORMS = [
  ['shown(view().header)', WHOLE],
  ['shown(view().id)', WHOLE],
  [
    '[view()].map((read) => [read.description, read.sequence, read.headerBytes.length])',
    [['', 'ACGT', HEADER_SIZE]],
  ],
  ['shown(new seqlane.FastaParser(path).nextRecord().id)', WHOLE],
  ['shown(new seqlane.PairedParser([path, fs.readFileSync(path)]).nextRecord().second.id)', WHOLE],
  ['new seqlane.FastaParser(path).batches().next().value.ids.bytes.length', 3 * HEADER_SIZE],
  ['shown(new seqlane.LineIterator(path, { growthEnabled: true }).strings().next().value.slice(1))', WHOLE],
];

/** The bytes of every array in a batch. */
function sizeOf(value) {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return typeof value === 'object' ? Object.values(value).reduce((sum, part) => sum + sizeOf(part), 0) : 0;
}

/** Makes allocations of `least` bytes or more fail, until the test ends. */
function refuseMemory(least) {
  const { allocate } = host;
  host.allocate = (size) => (size < least ? allocate(size) : new ArrayBuffer(Number.MAX_SAFE_INTEGER));
  onTestFinished(() => {
    host.allocate = allocate;
  });
}

describeBackends('memory', (backend) => {
  test('a header of 70 MiB that is not UTF-8 is read in a heap of 128 MB', async () => {
    // Each form takes a second, and decoding is the same on both back ends, so they share the forms.
    const forms = FORMS.filter((_, index) => BACKENDS[index % BACKENDS.length] === backend);
    const source = `
      const path = ${JSON.stringify(bomb)};
      const shown = (text) => [text.length, text.at(-1)];
      const view = () => new seqlane.FastxParser(path).nextView();
      ${forms.map(([code]) => `print(${code});`).join('\n')}`;
    const printed = await runProgram(source, { backend, flags: ['--max-old-space-size=128'] });
    expect(printed).toEqual(forms.map(([, answer]) => answer));
  });

  const repeated = (text) => latin1(text.repeat(400));
  const READ = `@r\n${'A'.repeat(500)}\n+\n${'I'.repeat(500)}\n`;
  test.each([
    ['FASTQ', (options) => new FastqParser(repeated(READ), options)],
    [
      'text that grows as UTF-8',
      (options) => new FastaParser(repeated(`>${'\x93'.repeat(300)}\nA\n`), options),
    ],
    ['pairs', (options) => new PairedParser([repeated(READ), repeated(READ)], options)],
    ['interleaved pairs', (options) => new PairedParser(repeated(READ + READ), options)],
    ['a table', (options) => new DelimitedReader(repeated(`${'x'.repeat(1000)}\t1\n`), options)],
  ])('a batch of %s ends before it passes maxCapacity', (_, open) => {
    const maxCapacity = 50_000;
    const batches = [...open({ maxCapacity }).batches({ size: 2 ** 30, columns: { 0: 'text', 1: 'int' } })];
    expect(batches.reduce((sum, { count }) => sum + count, 0)).toBe(400);
    expect(Math.max(...batches.map(sizeOf))).toBeLessThanOrEqual(maxCapacity);
    expect(sizeOf(batches[0])).toBeGreaterThan(0.8 * maxCapacity);
  });

  const SHORT = '>a\nAC\n';
  const long = (letter) => latin1(`${SHORT}>${letter.repeat(200_000)}\nAC\n${SHORT}`);
  const roomy = { capacity: 250_000 };
  function* headers(parser) {
    for (const view of parser.views()) yield view.header;
  }
  test.each([
    ['a growing buffer', () => new FastaParser(latin1(`${SHORT}>b\n${'A'.repeat(600_000)}\n`)), 2],
    ['a record', () => new FastaParser(long('\x93'), roomy), 2],
    ['a getter', () => headers(new FastaParser(long('\x93'), roomy)), 2],
    ['a batch', () => new FastaParser(long('\x93'), roomy).batches({ size: 1 }), 2],
    ['a pair', () => new PairedParser([long('\x93'), long('\x93')], roomy), 2],
    ['a line', () => new LineIterator(long('\x93'), roomy).strings(), undefined],
  ])('a failed allocation for %s has its place', (_, open, record) => {
    refuseMemory(390_000);
    const { records, error } = outcome(open);
    expect(records.length).toBe(record ? 1 : 2);
    expect(error).toMatchObject({ name: 'ParseError', code: 'LIMIT_EXCEEDED', line: 3, offset: 6, record });
  });

  test('so has one for the first buffer, or for a chunk', () => {
    refuseMemory(390_000);
    const place = { name: 'ParseError', code: 'LIMIT_EXCEEDED', line: 1 };
    expect(outcome(() => new LineIterator(latin1(SHORT), { capacity: 10 ** 6 })).error).toMatchObject(place);
    expect(outcome(() => new PairedParser(latin1(SHORT + SHORT)).chunks()).error).toMatchObject(place);
  });
});
