import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FastaParser, FastqParser, FastxParser, FastxppParser } from '../../lib/index.js';
import { describeLayers, LAYERS, withBackend } from '../support/backends.js';
import { asyncOutcome, cutStream, mutate, outcome, seededRandom, shortReader } from '../support/inputs.js';
import { makeReads, render, someRecords, someStyle, withoutQuality } from '../support/sequences.js';

const STRATEGIES = ['scan', 'strip-newline', 'swar', 'read-once'];
const FORMATS = [
  ['fastq', FastqParser],
  ['fasta', FastaParser],
  ['fastq+tags', FastxppParser],
  ['fasta+tags', FastxppParser],
];
const expectedIn = (format, records) => (format.startsWith('fastq') ? records : records.map(withoutQuality));
const text = (bytes) => bytes && Buffer.from(bytes).toString();

function* throughViews(parser) {
  for (const view of parser.views()) {
    const { header, id, description, sequence, quality } = view;
    const fromBytes = [view.headerBytes, view.sequenceBytes, view.qualityBytes].map(text);
    expect([...fromBytes, view.length]).toEqual([header, sequence, quality, sequence.length]);
    expect(view.toRecord()).toEqual({ header, id, description, sequence, quality });
    yield view.toRecord();
  }
}

function* throughBatches(parser, size) {
  for (const batch of parser.batches({ size })) {
    const at = (column, index) =>
      text(column?.bytes.subarray(column.offsets[index], column.offsets[index + 1]));
    for (let index = 0; index < batch.count; index++) {
      yield [batch.ids, batch.descriptions, batch.sequences, batch.qualities].map((column) =>
        at(column, index),
      );
    }
  }
}

describeLayers('what was written is read', () => {
  const someOptions = fc.record({
    capacity: fc.constantFrom(1, 33, 500, undefined),
    validate: fc.boolean(),
    strategy: fc.constantFrom(...STRATEGIES),
  });

  test.each(FORMATS)('%s, in any layout, by every kind of loop', async (format, Parser) => {
    const property = fc.asyncProperty(
      someRecords,
      someStyle,
      someOptions,
      async (written, style, options) => {
        const bytes = render(written, format, style);
        const records = expectedIn(format, written);
        expect([...new Parser(bytes, options)]).toStrictEqual(records);
        expect([...throughViews(new FastxParser(shortReader(bytes, 50), options))]).toStrictEqual(records);
        expect([...throughBatches(new Parser(bytes, options), 3)]).toEqual(
          records.map(({ id, description, sequence, quality }) => [id, description, sequence, quality]),
        );
        expect(await asyncOutcome(() => new Parser(cutStream(bytes, 5), options))).toEqual({ records });
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test.each(FORMATS)('%s, at every small capacity', (format, Parser) => {
    const written = makeReads(6);
    const bytes = render(written, format, { width: format === 'fastq' ? 0 : 60 });
    const expected = expectedIn(format, written);
    for (let capacity = 1; capacity < 420; capacity++) {
      const records = [...new Parser(bytes, { capacity })];
      if (!isDeepStrictEqual(records, expected))
        expect(records, `capacity ${capacity}`).toStrictEqual(expected);
    }
  });
});

test.each(FORMATS)(
  'damaged %s gives the same records and error everywhere',
  (format, Parser) => {
    const random = seededRandom(7);
    const codes = new Set();
    for (let round = 0; round < Number(process.env.MUTATIONS ?? 300); round++) {
      const style = {
        width: [0, 0, 20, 60][random(4)],
        ending: random(5) ? '\n' : '\r\n',
        repeatsTitle: !random(4),
      };
      const bytes = mutate(
        render(makeReads(2 + random(4), [undefined, 70, 0][random(3)]), format, style),
        random,
      );
      const options = { validate: !random(3), strategy: STRATEGIES[random(4)], onWarning() {} };
      const Chosen = random(3) ? Parser : FastxParser;
      const expected = withBackend('fallback', () => outcome(() => new Chosen(bytes, options)));
      codes.add(expected.error?.code);
      expect(expected.error?.name ?? 'ParseError').toBe('ParseError');
      for (const layer of LAYERS) {
        const varied = { ...options, capacity: [1, 40, 300, 4096][random(4)], threads: 1 + random(2) };
        const input = random(3) ? bytes : shortReader(bytes, 1 + random(30));
        const actual = withBackend(layer, () => outcome(() => new Chosen(input, varied)));
        if (isDeepStrictEqual(actual, expected)) continue;
        expect(actual, JSON.stringify([bytes.toString('latin1'), varied, layer])).toEqual(expected);
      }
    }
    expect(codes.size).toBeGreaterThan(2);
  },
  600_000,
);
