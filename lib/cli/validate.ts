import {
  BedParser,
  DelimitedReader,
  FaiParser,
  FastaParser,
  FastqParser,
  FastxParser,
  FastxppParser,
  FeatureParser,
  FileReader,
  Gff3Parser,
  GtfParser,
  PairedParser,
  type Reader,
  type SequenceOptions,
  type SyncInput,
} from '../portable.js';
import { fileInput } from '../source/files.js';
import { choiceOption } from './arguments.js';
import { defineCommand, UsageError } from './command.js';
import { checkOperands, INPUT_OPTIONS, inputOf, readerOptions } from './input.js';
import { excuseFailure, printWarning } from './messages.js';
import { print } from './output.js';
import { clearProgress } from './progress.js';
import { type Family, tellFamily } from './tell-format.js';

/** Reads an input to its end, and says what it held. */
type Check = (input: SyncInput, options: SequenceOptions) => string;

function tell(parser: { views(): Iterable<unknown> }, noun = 'record'): string {
  let count = 0;
  for (const _ of parser.views()) count++;
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The features, and the sequences that may follow them. */
function tellFeatures(parser: Gff3Parser | FeatureParser): string {
  const features = tell(parser, 'feature');
  const sequences = parser.sequences();
  return sequences.hasMore() ? `${features}, ${tell(sequences, 'sequence')}` : features;
}

const NAMES = { fasta: 'FASTA', fastq: 'FASTQ', fastxpp: 'fastxpp', gff3: 'GFF3', gtf: 'GTF' };

const FORMATS = {
  fasta: (input, options) => `FASTA, ${tell(new FastaParser(input, options))}`,
  fastq: (input, options) => `FASTQ, ${tell(new FastqParser(input, options))}`,
  fastxpp: (input, options) => `fastxpp, ${tell(new FastxppParser(input, options))}`,
  bed: (input, options) => `BED, ${tell(new BedParser(input, options), 'row')}`,
  gff3: (input, options) => `GFF3, ${tellFeatures(new Gff3Parser(input, options))}`,
  gtf: (input, options) => `GTF, ${tell(new GtfParser(input, options), 'feature')}`,
  fai: (input, options) => `FAI, ${tell(new FaiParser(input, options), 'row')}`,
  tsv: (input, options) => `TSV, ${tell(new DelimitedReader(input, options), 'row')}`,
  csv: (input, options) => `CSV, ${tell(new DelimitedReader(input, { ...options, delimiter: ',' }), 'row')}`,
} satisfies Record<string, Check>;

type Format = keyof typeof FORMATS;

const CHECKS: Record<Format | Family, Check> = {
  ...FORMATS,
  sequences(input, options) {
    const parser = new FastxParser(input, options);
    const { format } = parser;
    return format ? `${NAMES[format]}, ${tell(parser)}` : 'no records';
  },
  features(input, options) {
    const parser = new FeatureParser(input, options);
    const held = tellFeatures(parser);
    return parser.format ? `${NAMES[parser.format]}, ${held}` : held;
  },
};

/** Two readers of an input that can be read only once. The second starts again with what the first has read. */
function twice(reader: FileReader): [Reader, Reader] {
  const seen: Buffer[] = [];
  const look = (target: Uint8Array): number => {
    const count = reader.readInto(target);
    seen.push(Buffer.from(target.subarray(0, count)));
    return count;
  };
  const replay = (target: Uint8Array): number => {
    const chunk = seen.shift();
    if (!chunk) return reader.readInto(target);
    const count = chunk.copy(target);
    if (count < chunk.length) seen.unshift(chunk.subarray(count));
    return count;
  };
  return [{ readInto: look }, { readInto: replay, close: () => reader.close() }];
}

function checkFile(file: string, format: Format | undefined, options: SequenceOptions): string {
  if (format) return CHECKS[format](inputOf(file), options);
  const isRegular = file !== '-' && fileInput.kindOf(file) === 'file';
  const [start, whole] = isRegular ? [file, file] : twice(new FileReader(file === '-' ? 0 : file));
  return CHECKS[tellFamily(start, file)](whole, options);
}

function checkMates(files: string[], options: SequenceOptions): string {
  const [first, second] = files.map(inputOf);
  return tell(new PairedParser(second ? [first, second] : first, options), 'pair');
}

/** `seqlane validate`. */
export const validate = defineCommand({
  summary: 'Check files against the rules of their formats',
  usage: ['[--format NAME] FILE...', '--paired FIRST SECOND [FIRST SECOND]...', '--paired INTERLEAVED'],
  options: {
    format: { value: 'NAME', help: `${Object.keys(FORMATS).join(', ')} (default: by content)` },
    paired: { help: 'check that the files hold mates, two files at a time' },
    'quality-encoding': INPUT_OPTIONS['quality-encoding'],
    threads: INPUT_OPTIONS.threads,
  },
  run(values, operands) {
    const { paired } = values;
    const format = choiceOption('--format', values.format, Object.keys(FORMATS) as Format[]);
    if (operands.length === 0) throw new UsageError('validate needs a file, or - for standard input');
    if (paired && format)
      throw new UsageError('--format does not go with --paired, which tells FASTQ from FASTA itself');
    if (paired && operands.length > 1 && operands.length % 2 === 1) {
      throw new UsageError('--paired takes two files for each pair, or one interleaved file');
    }
    checkOperands(operands);
    const step = paired ? 2 : 1;
    for (let index = 0; index < operands.length; index += step) {
      const files = operands.slice(index, index + step);
      // A replayed input has no path of its own.
      const named = (message: string) =>
        message.replace(/^<input>/, () => (files[0] === '-' ? '<stdin>' : files[0]));
      const options: SequenceOptions = {
        ...readerOptions(values, files[0]),
        validate: true,
        onWarning: ({ message }) => printWarning({ message: named(message) }),
      };
      let verdict: string;
      try {
        verdict = `ok   ${files.join(' and ')}: ${paired ? checkMates(files, options) : checkFile(files[0], format, options)}`;
      } catch (error) {
        verdict = `BAD  ${named(excuseFailure(error))}`;
      }
      clearProgress();
      print(`${verdict}\n`);
    }
  },
});
