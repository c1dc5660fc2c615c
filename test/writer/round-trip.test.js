import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  FastaParser,
  FastaWriter,
  FastqParser,
  FastqWriter,
  FastxParser,
  FastxppParser,
  FastxppWriter,
  MemoryOutput,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { readLists, STRATEGIES, withoutQuality, written } from './support.js';

const capacities = fc.constantFrom(7, 300, 262_144);
const widths = fc.oneof(fc.integer({ min: 1, max: 130 }), fc.constant(998));
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns: 100 });

describeBackends('write, then read', () => {
  it('FASTQ', () => {
    check(readLists, capacities, (reads, capacity) => {
      const bytes = written(FastqWriter, reads);
      expect(bytes.toString()).toBe(
        reads.map((read) => `@${read.header}\n${read.sequence}\n+\n${read.quality}\n`).join(''),
      );
      for (const Parser of [FastqParser, FastxParser])
        expect([...new Parser(bytes, { capacity })]).toEqual(reads);
    });
  });

  it('FASTA', () => {
    check(
      readLists,
      capacities,
      fc.oneof(widths, fc.constantFrom(0, 40_000)),
      (reads, capacity, lineWidth) => {
        const bytes = written(FastaWriter, reads, { lineWidth });
        const line = new RegExp(`.{1,${lineWidth || ''}}`, 'g');
        expect(bytes.toString()).toBe(
          reads.map((read) => `>${read.header}\n${read.sequence.replace(line, '$&\n')}`).join(''),
        );
        for (const Parser of [FastaParser, FastxParser]) {
          expect([...new Parser(bytes, { capacity })]).toEqual(reads.map(withoutQuality));
        }
      },
    );
  });

  it.each(STRATEGIES)('fastxpp, read by %s', (strategy) => {
    check(readLists, capacities, widths, fc.boolean(), (reads, capacity, lineWidth, hasQuality) => {
      const records = hasQuality ? reads : reads.map(withoutQuality);
      const bytes = written(FastxppWriter, records, { lineWidth });
      for (const Parser of [FastxppParser, FastxParser]) {
        expect([...new Parser(bytes, { capacity, strategy })]).toEqual(records);
      }
    });
  });

  it('views and bytes give the same output as records', () => {
    const sources = fc.constantFrom(
      [FastqWriter],
      [FastxppWriter],
      [FastaWriter],
      [FastxppWriter, { qualities: false }],
    );
    check(readLists, capacities, widths, sources, (reads, capacity, lineWidth, [Source, options]) => {
      const input = written(Source, reads, options);
      const records = [...new FastxParser(input)];
      const asBytes = records.map((record) => ({
        ...record,
        sequence: Buffer.from(record.sequence),
        quality: record.quality === undefined ? undefined : Buffer.from(record.quality),
      }));
      const hasQuality = records[0]?.quality !== undefined;
      for (const Writer of [FastaWriter, FastxppWriter, ...(hasQuality ? [FastqWriter] : [])]) {
        const expected = written(Writer, records, { lineWidth }).toString();
        const views = new FastxParser(input, { capacity }).views();
        expect(written(Writer, views, { lineWidth }).toString()).toBe(expected);
        expect(written(Writer, asBytes, { lineWidth }).toString()).toBe(expected);
      }
    });
  });

  it('whatever text is given is refused whole, or reads back the same', () => {
    const field = (usual) =>
      fc.oneof(
        { weight: 3, arbitrary: fc.constant(usual) },
        fc.string({ unit: fc.constantFrom(...'AI \t\r\n>@+;é\0\x7f', '\ud800'), maxLength: 3 }),
      );
    const records = fc.array(
      fc.record({ id: field('r'), description: field(''), sequence: field('AC'), quality: field('II') }),
      { minLength: 8 },
    );
    check(records, fc.constantFrom(FastqWriter, FastaWriter, FastxppWriter), (records, Writer) => {
      const output = new MemoryOutput();
      const writer = new Writer(output);
      const accepted = records.filter((record) => {
        try {
          writer.write(record);
          return true;
        } catch (error) {
          expect(error.code).toMatch(/^(?:INVALID_|LENGTH_MISMATCH)/);
          return false;
        }
      });
      writer.close();
      expect([...new FastxParser(output.bytes())]).toMatchObject(
        Writer === FastaWriter ? accepted.map(withoutQuality) : accepted,
      );
    });
  });
});
