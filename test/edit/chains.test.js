import assert from 'node:assert/strict';
import { expect, it } from 'vitest';
import {
  FastaWriter,
  FastqWriter,
  FastxParser,
  FastxppWriter,
  MemoryOutput,
  Motif,
  PairedParser,
} from '../../lib/index.js';
import { describeLayers, LAYERS, withBackend } from '../support/backends.js';
import { seededRandom } from '../support/inputs.js';
import { ModelRead } from './model.js';

const ADAPTER = 'AGATCGGAAGAGC';
const LONG_ADAPTER = `${ADAPTER}ACACGTCTGAACTCCAGTCA`.repeat(5);
const SOUGHT = [
  new Motif(ADAPTER, { errorRate: 0.1, minOverlap: 3 }),
  new Motif('agaNcgKRu', { errorRate: 0.25 }),
  new Motif('GAW', { minOverlap: 1 }),
  new Motif(LONG_ADAPTER, { errorRate: 0.15, minOverlap: 5 }),
  'gatc',
  ADAPTER,
  'N',
  '*-',
];
const SYMBOLS = 'ACGTUacgtuNnRYKMBVDHSWrykmbvdhswXZ*-.[{`_';
const TAILS = ['', '', ' one two', '\tRG:Z:a\tb', '  wide', ' café'];

const pick = (random, choices) => choices[random(choices.length)];
const textOf = (random, letters, length) => Array.from({ length }, () => pick(random, letters)).join('');

function randomRecord(random, index, hasQuality, tails) {
  const length = pick(random, [
    random(4),
    random(70),
    random(70),
    random(200),
    random(20) ? 64 : 1000 + random(200),
  ]);
  const adapter = random(3) ? '' : LONG_ADAPTER.slice(0, random(2) ? random(20) : random(170));
  const sequence =
    textOf(random, random(3) ? 'ACGT' : SYMBOLS, length) +
    adapter +
    textOf(random, 'ACGTN', random(2) * random(30));
  const quality = textOf(random, pick(random, ['FFF:,#', '!+5?I~', 'I', '@+#5']), sequence.length);
  const tail = pick(random, tails);
  const record = { header: `r${index}${tail}`, id: `r${index}`, description: tail.trimStart(), sequence };
  return hasQuality ? { ...record, quality } : record;
}

function write(Writer, records, options) {
  const output = new MemoryOutput();
  const writer = new Writer(output, options);
  for (const record of records) writer.write(record);
  writer.close();
  return output.bytes();
}

function untidyFastq(records, wrap, ending) {
  const text = records.map(
    ({ header, sequence, quality }) => `@${header}\n${wrap(sequence)}\n+\n${wrap(quality)}\n`,
  );
  return Buffer.from(text.join('').replaceAll('\n', ending));
}

const FORMATS = {
  FASTQ: [true, (records) => write(FastqWriter, records)],
  'FASTQ with CRLF': [true, (records) => untidyFastq(records, String, '\r\n')],
  'wrapped FASTQ': [
    true,
    (records) => untidyFastq(records, (text) => text.replace(/.{50}(?=.)/g, '$&\n'), '\n'),
  ],
  FASTA: [false, (records) => write(FastaWriter, records)],
  'fastxpp with qualities': [true, (records) => write(FastxppWriter, records)],
  'fastxpp without': [false, (records) => write(FastxppWriter, records, { lineWidth: 17 })],
};

/** A step is a method and its arguments. */
function randomStep(random, hasQuality) {
  const cut = () => pick(random, [0, random(8), random(8), random(150)]);
  const steps = [
    ['trim', cut(), random(2) ? undefined : -1 - cut()],
    ['trim', random(40) - 10, random(200)],
    ['reverseComplement'],
    ['reverseComplement'],
    [
      'rename',
      pick(random, ['n', 'x'.repeat(40), 'né']),
      pick(random, [undefined, undefined, '', 'new one', 'é\tb']),
    ],
    ['count', pick(random, ['GC', 'n', 'acU*[', ''])],
    ['find', pick(random, SOUGHT)],
    ['find', pick(random, SOUGHT)],
    ['kmers', 1 + random(32), { canonical: random(2) === 1 }],
    ['show'],
    ['write'],
  ];
  if (hasQuality)
    steps.push(['trimQuality', random(35), random(2) * random(35)], ['expectedErrors'], ['meanQuality']);
  return random(25) ? pick(random, steps) : ['overwrite', random(10)];
}

function show(view, model) {
  const { header, id, description, sequence, quality, length } = view;
  assert.deepEqual(new ModelRead({ header, id, description, sequence, quality }), model);
  assert.deepEqual([view.toRecord(), length], [model.toRecord(), model.length]);
  if (quality !== undefined) assert.deepEqual([...view.phredScores()], model.phredScores());
}

/** Changes a letter and its quality through the borrowed bytes. */
function overwrite(view, model, at) {
  const fields = [view.headerBytes, view.sequenceBytes, view.qualityBytes];
  assert.deepEqual(
    fields.map((bytes) => bytes && Buffer.from(bytes).toString()),
    [model.header, model.sequence, model.quality],
  );
  if (at >= model.length) return;
  fields[1][at] = 0x47;
  model.sequence = `${model.sequence.slice(0, at)}G${model.sequence.slice(at + 1)}`;
  if (!fields[2]) return;
  fields[2][at] = 0x24;
  model.quality = `${model.quality.slice(0, at)}$${model.quality.slice(at + 1)}`;
}

/** Runs chains on the views, holds all to the model, and returns the floating-point answers. */
function runChains(random, views, records, hasQuality) {
  const layouts = [
    [FastaWriter, { lineWidth: pick(random, [0, 1, 60]) }],
    [FastxppWriter, {}],
    ...(hasQuality ? [[FastqWriter, {}]] : []),
  ];
  const outputs = layouts.map(() => new MemoryOutput());
  const writers = layouts.map(([Writer, options], at) => new Writer(outputs[at], options));
  const [expected, numbers] = [[], []];
  let [index, chain] = [0, []];
  for (const view of views) {
    // Most reads get the chain of the one before, as in a real loop, for only then do the kernels look ahead.
    if (index % 16 === 0)
      chain = [...Array.from({ length: 1 + random(6) }, () => randomStep(random, hasQuality)), ['write']];
    const model = new ModelRead(records[index++]);
    for (const step of chain) {
      const [name, ...parameters] = random(12) ? step : randomStep(random, hasQuality);
      if (name === 'show') show(view, model);
      else if (name === 'overwrite') overwrite(view, model, ...parameters);
      else if (name === 'write') {
        for (const writer of writers) writer.write(view);
        expected.push(model.toRecord());
      } else {
        const [found, wanted] = [view[name](...parameters), model[name](...parameters)];
        const place = `${name} of read ${index} after ${JSON.stringify(chain)}: ${found}, not ${wanted}`;
        if (wanted === model) assert.equal(found, view);
        else if (name !== 'expectedErrors' && name !== 'meanQuality') assert.deepEqual(found, wanted, place);
        else assert(Math.abs(numbers[numbers.push(found) - 1] - wanted) <= 1e-11 * wanted, place);
      }
    }
  }
  assert.equal(index, records.length);
  for (const writer of writers) writer.close();
  // Bytes take the writer's general path, which shares no kernel with that of views.
  const general = expected.map((record) => ({ ...record, sequence: Buffer.from(record.sequence) }));
  layouts.forEach(([Writer, options], at) => {
    const wanted = write(Writer, general, options).toString();
    assert.equal(outputs[at].toString(), wanted);
    assert.equal(write(Writer, expected, options).toString(), wanted);
  });
  return numbers;
}

function* matesOf(parser) {
  for (const { first, second } of parser.views()) yield* [first, second];
}

const READERS = {
  alone: (encode, records) => [
    [encode(records)],
    ([input], options) => new FastxParser(input, options).views(),
  ],
  interleaved: (encode, records) => [
    [encode(records)],
    ([input], options) => matesOf(new PairedParser(input, { ...options, checkIds: false })),
  ],
  paired: (encode, records) => [
    [0, 1].map((side) => encode(records.filter((_, at) => at % 2 === side))),
    (inputs, options) => matesOf(new PairedParser(inputs, { ...options, checkIds: false })),
  ],
};

function trial(seed, format, reader, capacity, count) {
  const random = seededRandom(seed);
  const [hasQuality, encode] = FORMATS[format];
  const tails = TAILS.slice(0, seed % 3 === 0 ? undefined : -1);
  const records = Array.from({ length: count }, (_, index) => randomRecord(random, index, hasQuality, tails));
  const [inputs, open] = READERS[reader](encode, records);
  const copies = inputs.map((input) => Buffer.from(input));
  const numbers = runChains(random, open(inputs, { capacity }), records, hasQuality);
  expect(inputs.map((input, at) => input.equals(copies[at]))).not.toContain(false);
  return numbers;
}

/** For a longer search: SEQLANE_ROUNDS=50. */
const ROUNDS = Number(process.env.SEQLANE_ROUNDS ?? 1);
let seed = 0;

describeLayers('random chains of edits and measures', () => {
  it.each(Object.keys(FORMATS))('follow the model on %s', { timeout: 60_000 * ROUNDS }, (format) => {
    for (let round = 0; round < ROUNDS; round++) {
      for (const reader of Object.keys(READERS)) {
        seed++;
        trial(
          seed,
          format,
          reader,
          [1 + (seed % 200), 3000, 16_000, 100_000][seed % 4],
          format === 'FASTQ' ? 200 : 64,
        );
      }
    }
  });
});

it('gives the same bits in every layer and at every capacity', () => {
  const [first, ...others] = LAYERS.map((layer, at) =>
    withBackend(layer, () => trial(1, 'FASTQ', 'alone', [100_000, 1, 5000][at % 3], 300)),
  );
  expect(first.length).toBeGreaterThan(100);
  for (const numbers of others) expect(numbers).toEqual(first);
});
