// Runs unchanged in Node and in a browser, so that the two can be compared. Results are plain data.
import * as seqlane from 'seqlane';

const classes = { ...seqlane };

const INPUTS = {
  bytes: (bytes) => bytes,
  ArrayBuffer: (bytes) => bytes.slice().buffer,
  Blob: (bytes) => new Blob([bytes]),
  File: (bytes) => new File([bytes], 'chosen.txt'),
  Response: (bytes) => new Response(bytes),
  ReadableStream: (bytes) => new Blob([bytes]).stream(),
};
export const INPUT_KINDS = Object.keys(INPUTS);

const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
const textOf = (bytes) => String.fromCharCode(...bytes);

/** The items that `open` gives, its warnings, and the error that ends them. */
async function outcome(open) {
  const result = { items: [], warnings: [] };
  try {
    for await (const item of open({ onWarning: ({ message }) => result.warnings.push(message) })) {
      result.items.push(JSON.stringify(item));
    }
  } catch ({ name, code, message, line, record, offset }) {
    result.error = JSON.stringify({ name, code, message, line, record, offset });
  }
  return result;
}

export const scenarios = {
  read: ({ parser, contents, kind = 'File', options }) =>
    outcome((listening) => {
      const inputs = contents.map((content) => INPUTS[kind](bytesOf(content)));
      const reader = new classes[parser](inputs.length > 1 ? inputs : inputs[0], {
        ...options,
        ...listening,
      });
      return parser === 'LineIterator' ? reader.strings() : reader;
    }),

  edit: ({ content }) =>
    outcome(async function* () {
      const adapter = new seqlane.Motif('ACGTN', { errorRate: 0.2, minOverlap: 3 });
      for await (const read of new seqlane.FastqParser(new Blob([bytesOf(content)])).views()) {
        read.trimQuality(20).reverseComplement().trim(1, -1).rename('né');
        const kmers = Array.from(read.kmers(17, { canonical: true }), String);
        yield [read.toRecord(), read.find(adapter), read.count('GC'), read.meanQuality(), kmers];
      }
    }),

  /** Two compressors need not give the same bytes, so what was written is read back. */
  write: ({ content, compression }) =>
    outcome(async function* () {
      const options = { compression, onWarning() {} };
      const output = new seqlane.MemoryOutput();
      const writer = new seqlane.FastxppWriter(output, options);
      for (const read of new seqlane.FastqParser(bytesOf(content)).views()) writer.write(read.trim(2));
      writer.close();
      const encoded = seqlane.encodeRecords(new seqlane.FastxParser(output.bytes()), {
        ...options,
        format: 'fasta',
      });
      yield textOf(output.bytes().subarray(0, 2));
      yield* new seqlane.FastaParser(encoded);
    }),

  stats: ({ content }) =>
    outcome(async function* () {
      const { AvgQual, ...exact } = await seqlane.sequenceStats(new File([bytesOf(content)], 'reads.fq'));
      // Engines may round a logarithm differently.
      yield [exact, AvgQual.toFixed(9)];
    }),

  path: ({ name }) => outcome(() => new classes[name]('reads.fq')),
  backend: () => seqlane.backendInfo(),
};
