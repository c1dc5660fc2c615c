import { syntheticChunks } from '../synthetic/reads.js';
import { computeNumReadsForSize, expectedSize } from '../synthetic/size.js';
import { completeOptions, HIGHEST_PHRED } from '../synthetic/synthetic-options.js';
import { openOutput } from '../writer/output.js';
import { integerOption } from './arguments.js';
import { checkUsage, defineCommand, UsageError, type Values } from './command.js';
import { INPUT_OPTIONS, qualityEncodingOption } from './input.js';
import { progressBar } from './progress.js';
import { completing, handleSignals, OUTPUT_OPTIONS, outputOf, writerOptions } from './writing.js';

const USUAL_LENGTH = 150;

const OPTIONS = {
  size: { value: 'SIZE', help: 'about this many bytes before compression, such as 500MB or 1GiB' },
  reads: { short: 'n', value: 'N', help: 'exactly this many reads' },
  'min-length': { value: 'N', help: `the shortest read (default: ${USUAL_LENGTH})` },
  'max-length': { value: 'N', help: `the longest read (default: ${USUAL_LENGTH})` },
  'min-phred': { value: 'N', help: 'the lowest score (default: 2)' },
  'max-phred': { value: 'N', help: 'the highest score (default: 40)' },
  'quality-encoding': INPUT_OPTIONS['quality-encoding'],
  'gc-bias': { value: 'SHARE', help: 'the share of G and C, from 0 to 1 (default: 0.5)' },
  seed: { value: 'N', help: 'the same seed gives the same reads (default: 0)' },
  ...OUTPUT_OPTIONS,
  threads: INPUT_OPTIONS.threads,
} as const;

/** As in coreutils, `MB` is a power of 1000, and `M` and `MiB` are powers of 1024. */
function parseSize(text: string): number {
  const [, number, prefix, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?b)?|b)?$/.exec(text.toLowerCase()) ?? [];
  const size = Math.round(
    Number(number) * (unit === 'b' ? 1000 : 1024) ** ('kmgt'.indexOf(prefix ?? '-') + 1),
  );
  if (Number.isSafeInteger(size)) return size;
  throw new UsageError(`--size must be a number of bytes such as 5000, 500MB or 1GiB, not '${text}'`);
}

function parseShare(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= 1) return Number(text);
  throw new UsageError(`--gc-bias must be a number from 0 to 1, not '${text}'`);
}

function syntheticOptions(values: Values<typeof OPTIONS>) {
  if ((values.size === undefined) === (values.reads === undefined)) {
    throw new UsageError('generate needs either --size or --reads');
  }
  // Where only one length is given, the other's default yields to it.
  const least = integerOption('--min-length', values['min-length'], 0);
  const maxLength =
    integerOption('--max-length', values['max-length'], least ?? 0) ?? Math.max(least ?? 0, USUAL_LENGTH);
  const minLength = least ?? Math.min(maxLength, USUAL_LENGTH);
  const minPhred = integerOption('--min-phred', values['min-phred'], 0, HIGHEST_PHRED);
  const size = parseSize(values.size ?? '0');
  return completeOptions({
    numReads: integerOption('--reads', values.reads, 0) ?? computeNumReadsForSize(size, minLength, maxLength),
    minLength,
    maxLength,
    minPhred,
    maxPhred: integerOption('--max-phred', values['max-phred'], minPhred ?? 0, HIGHEST_PHRED),
    qualityEncoding: qualityEncodingOption(values),
    gcBias: parseShare(values['gc-bias']),
    seed: integerOption('--seed', values.seed, 0),
  });
}

/** `seqlane generate`. */
export const generate = defineCommand({
  summary: 'Write synthetic FASTQ reads',
  usage: ['--size 1GiB [-o OUT]', '--reads N [-o OUT]'],
  options: OPTIONS,
  async run(values, operands) {
    if (operands.length > 0)
      throw new UsageError(`generate takes no operand; to write a file, use -o ${operands[0]}`);
    const options = syntheticOptions(values);
    const output = outputOf(values);
    const sink = checkUsage(() => openOutput(output, writerOptions(values)));
    const showProgress = progressBar(typeof output === 'string' ? output : '<stdout>');
    const progress = { bytesRead: 0, totalBytes: expectedSize(options) };
    await completing(output, sink, async () => {
      for (const chunk of syntheticChunks(options)) {
        sink.write(chunk);
        progress.bytesRead += chunk.length;
        showProgress(progress);
        await handleSignals();
      }
    });
  },
});
