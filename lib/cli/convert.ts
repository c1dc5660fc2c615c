import { SeqlaneError } from '../core/errors.js';
import { WIDEST_LINE } from '../core/fastxpp-tag.js';
import { fs } from '../node/builtins.js';
import { fastxEngine, type SequenceFormat } from '../sequence/dialects.js';
import type { SequenceEngine } from '../sequence/sequence-engine.js';
import type { RowView } from '../sequence/view.js';
import { SEQUENCE_FORMATS } from '../writer/encoding/record-layout.js';
import { SequenceWriter } from '../writer/writers.js';
import { choiceOption, integerOption } from './arguments.js';
import { checkUsage, defineCommand, UsageError } from './command.js';
import { dropDamagedTag } from './damaged-tag.js';
import {
  checkOperands,
  INPUT_OPTIONS,
  inputOf,
  isSameFile,
  readerOptions,
  withoutCompression,
} from './input.js';
import { completing, OUTPUT_OPTIONS, outputOf, writerOptions } from './writing.js';

const EXTENSIONS: [SequenceFormat, RegExp][] = [
  ['fasta', /\.(?:fa|fas|fasta|fna|faa|ffn|frn|fsa)$/i],
  ['fastq', /\.(?:fq|fastq)$/i],
  ['fastxpp', /\.(?:fxpp|fastxpp)$/i],
];

function formatByName(output: string | number): SequenceFormat | undefined {
  const name = withoutCompression(String(output));
  return EXTENSIONS.find(([, extension]) => extension.test(name))?.[0];
}

function checkInput(file: string, output: string | number): void {
  // A missing file is reported before any work is done.
  if (file !== '-') fs.accessSync(file, fs.constants.R_OK);
  // With `>> FILE` the input would never end.
  if (typeof output === 'number' && isSameFile(file, output)) {
    throw new UsageError('standard output is the input file; to convert a file in place, give it to -o');
  }
}

async function copy(
  engine: SequenceEngine,
  format: SequenceFormat,
  write: (view: RowView) => void,
): Promise<void> {
  const { cursor, view, feed } = engine;
  for await (const _ of engine.views()) {
    if (format === 'fastq' && !cursor.hasQuality) {
      const reason = "FASTA can't be converted to FASTQ, as it has no qualities";
      throw new SeqlaneError('MISSING_QUALITY', `${feed.path}: ${reason}`);
    }
    write(view);
    // Rows that are already scanned need no promise each.
    while (cursor.remaining > 0) {
      cursor.step();
      write(view);
    }
  }
}

/** `seqlane convert`. */
export const convert = defineCommand({
  summary: 'Convert between FASTA, FASTQ and fastxpp',
  usage: ['[--to fasta|fastq|fastxpp] [-o OUT] FILE...', '--retag [-o OUT] FILE...'],
  options: {
    to: {
      value: 'FORMAT',
      help: `${SEQUENCE_FORMATS.join(', ')} (default: by OUT's name, or fastxpp with --retag)`,
    },
    'line-width': {
      short: 'w',
      value: 'N',
      help: 'letters in a FASTA line, 0 for no wrapping (default: 60)',
    },
    retag: { help: "ignore the input's fastxpp tags, also damaged ones" },
    ...OUTPUT_OPTIONS,
    ...INPUT_OPTIONS,
  },
  async run(values, operands) {
    const { retag } = values;
    const output = outputOf(values);
    const format =
      choiceOption('--to', values.to, SEQUENCE_FORMATS) ?? (retag ? 'fastxpp' : formatByName(output));
    if (!format)
      throw new UsageError('convert needs --to, or an output named like OUT.fa, OUT.fq or OUT.fxpp');
    if (operands.length === 0) throw new UsageError('convert needs a file, or - for standard input');
    checkOperands(operands);
    const [least, most] = format === 'fastxpp' ? [1, WIDEST_LINE] : [0];
    const lineWidth = integerOption('--line-width', values['line-width'], least, most);
    const options = { ...writerOptions(values), lineWidth };
    const reading = (file: string) => ({
      ...readerOptions(values, file),
      strategy: retag ? ('scan' as const) : undefined,
    });
    for (const file of operands) checkInput(file, output);
    const writer = checkUsage(() => new SequenceWriter(format, output, options));

    const write = (view: RowView) => {
      if (retag) dropDamagedTag(view);
      writer.write(view);
    };
    await completing(output, writer, async () => {
      for (const file of operands) await copy(fastxEngine(inputOf(file), reading(file)), format, write);
    });
  },
});
