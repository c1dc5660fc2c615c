import { SeqlaneError } from '../core/errors.js';
import { WIDEST_LINE } from '../core/fastxpp-tag.js';
import { fs } from '../node/builtins.js';
import { fastxEngine } from '../sequence/dialects.js';
import type { RowView } from '../sequence/view.js';
import { SEQUENCE_FORMATS } from '../writer/encoding/record-layout.js';
import { SequenceWriter } from '../writer/writers.js';
import { choiceOption, integerOption } from './arguments.js';
import { checkUsage, defineCommand, UsageError } from './command.js';
import { dropDamagedTag } from './damaged-tag.js';
import { INPUT_OPTIONS, inputOf, readerOptions } from './input.js';
import { completing, OUTPUT_OPTIONS, outputOf, writerOptions } from './writing.js';

/** With `>> FILE` the input would never end. */
function refuseFeedback(file: string, output: string | number): void {
  if (typeof output !== 'number') return;
  const read = file === '-' ? fs.fstatSync(0, { bigint: true }) : fs.statSync(file, { bigint: true });
  const written = fs.fstatSync(output, { bigint: true });
  if (read.isFile() && read.dev === written.dev && read.ino === written.ino) {
    throw new UsageError('standard output is the input file; to convert a file in place, give it to -o');
  }
}

/** `seqlane convert`. */
export const convert = defineCommand({
  summary: 'Convert between FASTA, FASTQ and fastxpp',
  usage: ['--to fasta|fastq|fastxpp [-o OUT] FILE', '--retag [-o OUT] FILE'],
  options: {
    to: { value: 'FORMAT', help: `${SEQUENCE_FORMATS.join(', ')} (default with --retag: fastxpp)` },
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
    const format = choiceOption('--to', values.to, SEQUENCE_FORMATS) ?? (retag ? 'fastxpp' : undefined);
    if (!format) throw new UsageError('convert needs --to');
    if (operands.length !== 1) throw new UsageError('convert takes one file, or - for standard input');
    const [file] = operands;
    const [least, most] = format === 'fastxpp' ? [1, WIDEST_LINE] : [0];
    const lineWidth = integerOption('--line-width', values['line-width'], least, most);
    const options = { ...writerOptions(values), lineWidth };
    const output = outputOf(values);
    const parser = fastxEngine(inputOf(file), {
      ...readerOptions(values, file),
      strategy: retag ? 'scan' : undefined,
    });
    refuseFeedback(file, output);
    const writer = checkUsage(() => new SequenceWriter(format, output, options));

    const write = (view: RowView) => {
      if (retag) dropDamagedTag(view);
      writer.write(view);
    };
    await completing(output, writer, async () => {
      for await (const view of parser.views()) {
        if (format === 'fastq' && !parser.cursor.hasQuality) {
          const reason = "FASTA can't be converted to FASTQ, as it has no qualities";
          throw new SeqlaneError('MISSING_QUALITY', `${file === '-' ? '<stdin>' : file}: ${reason}`);
        }
        write(view as RowView);
        // Rows that are already scanned need no promise each.
        while (parser.cursor.remaining > 0) {
          parser.cursor.step();
          write(parser.view);
        }
      }
    });
  },
});
