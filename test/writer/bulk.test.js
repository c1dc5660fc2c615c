import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  FastaWriter,
  FastqParser,
  FastqWriter,
  FastxParser,
  FastxppWriter,
  MemoryOutput,
  PairedParser,
  PairedWriter,
  SplitWriter,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { thrownBy } from './places.js';
import { read, readLists, written } from './support.js';

const GOOD = '@a\nAC\n+\nII\n';
const batchOf = (text) => [...new FastqParser(Buffer.from(text)).batches()][0];

/** What reaches the output when `use` has had its way with a writer. */
function outputOf(open, use) {
  const output = new MemoryOutput();
  const writer = open(output);
  use(writer);
  writer.close();
  return String(output);
}

describeBackends('writeChunk and writeBatch', () => {
  it('write what `write` would', () => {
    const writers = fc.constantFrom(FastqWriter, FastaWriter, FastxppWriter);
    const check = (records, Writer, Source) => {
      const open = (output) => new Writer(output);
      const chunk = written(Source, records);
      expect(outputOf(open, (writer) => writer.writeChunk(chunk)) === String(written(Writer, records))).toBe(
        true,
      );
      const batches = [...new FastxParser(written(Writer, records)).batches({ size: 3 })];
      const fromBatches = outputOf(open, (writer) => {
        for (const batch of batches) writer.writeBatch(batch);
      });
      const joined = records.map(({ id, sequence, quality, description }) =>
        read(id, sequence, quality, description),
      );
      expect(fromBatches === String(written(Writer, joined))).toBe(true);
    };
    fc.assert(fc.property(readLists, writers, fc.constantFrom(FastqWriter, FastxppWriter), check), {
      numRuns: 50,
      seed: 15,
    });
  });

  it("give a chunk the writer's form, so that chunks never run together", () => {
    const output = outputOf(
      (to) => new FastqWriter(to),
      (writer) => {
        for (const text of ['@a\r\nAC\r\n+a\r\nII', '', '@a\nA\nC\n+\nI\nI\n'])
          writer.writeChunk(Buffer.from(text));
      },
    );
    expect(output).toBe(GOOD + GOOD);
  });

  it.each([
    [`${GOOD}@b\nAC\n+\n`, 'TRUNCATED'],
    [`${GOOD}@b\nA;\n+\nII\n`, 'INVALID_SEQUENCE'],
    [`${GOOD}@b\nAC\n+\nI\x7f\n`, 'INVALID_QUALITY'],
    ['>a\nAC\n', 'MISSING_QUALITY'],
    [GOOD.slice(3), 'WRONG_FORMAT'],
  ])('refuse all of the chunk %j, and leave the writer usable', (text, code) => {
    const [good, bad] = [GOOD, text].map((chunk) => Buffer.from(chunk));
    const ways = [
      [(to) => new FastqWriter(to), (writer, chunk) => writer.writeChunk(chunk)],
      [(to) => new SplitWriter(() => to), (writer, chunk) => writer.writeChunk('key', chunk)],
      [
        (to) => new PairedWriter([to, new MemoryOutput()]),
        (writer, chunk) =>
          writer.writeChunk({ first: chunk === good ? good : Buffer.from(GOOD + GOOD), second: chunk }),
      ],
    ];
    for (const [open, write] of ways) {
      const output = outputOf(open, (writer) => {
        expect(thrownBy(() => write(writer, bad)).code).toBe(code);
        write(writer, good);
      });
      expect(output).toBe(GOOD);
    }
  });

  it.each([
    ['INVALID_HEADER', ({ ids }) => ids.bytes.fill(10, 1)],
    ['INVALID_HEADER', ({ ids }) => ids.bytes.fill(0xff, 1)],
    ['INVALID_SEQUENCE', ({ sequences }) => sequences.bytes.fill(32, 3)],
    ['INVALID_HEADER', ({ ids }) => ids.bytes.fill(32, 1)],
    ['INVALID_SEQUENCE', ({ sequences }) => sequences.bytes.fill(43, 2)],
    ['LENGTH_MISMATCH', ({ qualities }) => qualities.offsets.fill(3, 2)],
    ['MISSING_QUALITY', (batch) => delete batch.qualities],
    ['RangeError', ({ sequences }) => sequences.offsets.fill(99, 2)],
    ['RangeError', (batch) => batch.count++],
    ['TypeError', ({ ids }) => structuredClone(ids.bytes, { transfer: [ids.bytes.buffer] })],
  ])('refuse all of a batch with %s', (expected, spoil) => {
    const batch = batchOf(GOOD + GOOD);
    spoil(batch);
    const output = outputOf(
      (to) => new SplitWriter(() => to),
      (writer) => {
        const error = thrownBy(() => writer.writeBatch('key', batch));
        expect(error.code ?? error.name).toBe(expected);
        writer.writeBatch('key', batchOf(GOOD));
      },
    );
    expect(output).toBe(GOOD);
  });

  it('pass a chunk on as it stands only where a parser would give the same', () => {
    const base = Buffer.from('@a b\nAC\n+\nII\n@c\n\n+\n\n@d\nG\n+\n@\n');
    const outcome = (use) => {
      try {
        return outputOf((to) => new FastqWriter(to), use);
      } catch (error) {
        return error.code;
      }
    };
    for (let at = 0; at <= base.length; at++) {
      for (const insert of ['', '\r', '\n', ' ', '\0', '+', ';', '\xff']) {
        const chunk = Buffer.concat([
          base.subarray(0, at),
          Buffer.from(insert, 'latin1'),
          base.subarray(at + (at % 2)),
        ]);
        const byViews = outcome((writer) => {
          for (const view of new FastxParser(chunk, { onWarning() {} }).views()) writer.write(view);
        });
        expect(
          outcome((writer) => writer.writeChunk(chunk)),
          JSON.stringify(String(chunk)),
        ).toBe(byViews);
      }
    }
  });

  it('keep the order of large chunks and single records, and count both', () => {
    const large = GOOD.repeat(30_000);
    const record = read('b', 'T', 'F');
    const output = outputOf(
      (to) => new SplitWriter((key) => (key === 'kept' ? to : new MemoryOutput())),
      (writer) => {
        for (const key of ['kept', 'other', 'kept']) {
          writer.write(key, record);
          writer.writeChunk(key, Buffer.from(large));
        }
        expect(() => writer.write('kept', { ...record, quality: '' })).toThrow('record 90004');
        expect(thrownBy(() => writer.writeChunk('kept', Buffer.from(large.slice(0, -2)))).code).toBe(
          'TRUNCATED',
        );
      },
    );
    expect(output === `@b\nT\n+\nF\n${large}`.repeat(2)).toBe(true);
  });

  it('take no path and no transferred array for a chunk', () => {
    const writer = new FastqWriter(new MemoryOutput());
    const bytes = new Uint8Array(Buffer.from(GOOD));
    structuredClone(bytes, { transfer: [bytes.buffer] });
    for (const chunk of ['reads.fq', bytes]) expect(() => writer.writeChunk(chunk)).toThrow(TypeError);
  });

  it('take pairs as two sides, as one text or as a batch, but no read without its mate', () => {
    const [first, second] = [GOOD, '@a\nG\n+\nF\n'].map((text) => Buffer.from(text));
    const both = Buffer.concat([first, second]);
    const outputs = [new MemoryOutput(), new MemoryOutput()];
    const writer = new PairedWriter(outputs);
    for (const chunk of [first, { first: both, second }, { first, second: both }]) {
      expect(thrownBy(() => writer.writeChunk(chunk)).code).toBe('PAIR_MISMATCH');
    }
    writer.writeChunk({ first, second });
    writer.writeChunk(both);
    for (const batch of new PairedParser([first, second]).batches()) writer.writeBatch(batch);
    writer.close();
    expect(outputs.map(String)).toEqual([String(first).repeat(3), String(second).repeat(3)]);
  });
});
