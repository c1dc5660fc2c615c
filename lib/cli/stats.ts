import { SeqlaneError } from '../core/errors.js';
import type { Shard } from '../source/reader-options.js';
import { FileReader } from '../source/readers.js';
import { tallyInput } from '../stats/count.js';
import { readParts, writeDocument } from '../stats/document.js';
import { figuresOf } from '../stats/figures.js';
import { mergeParts, type Part, type Result } from '../stats/parts.js';
import { defineCommand, UsageError, type Values } from './command.js';
import { INPUT_OPTIONS, inputOf, readerOptions } from './input.js';
import { print } from './output.js';
import { labelPart } from './part-label.js';
import { clearProgress } from './progress.js';
import { alignedTable, tabularTable } from './stats-table.js';

const READING_OPTIONS = {
  shard: { value: 'I/N', help: 'read only part I of N, from 0, of a plain or BGZF file' },
  ...INPUT_OPTIONS,
} as const;

/** Far more than any part needs, and it stops a sequence file given by mistake from being loaded whole. */
const LARGEST_PART = 256 * 1024 ** 2;

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < count) return { index, count };
  throw new UsageError(`--shard must be I/N with I from 0 to N - 1, such as 0/4, not '${text}'`);
}

function countFiles(values: Values<typeof READING_OPTIONS>, files: string[]): Result[] {
  const shard = values.shard === undefined ? undefined : parseShard(values.shard);
  if (shard && files.includes('-'))
    throw new UsageError("--shard needs a file: standard input can't be split");
  return files.map((file) => {
    const options = { ...readerOptions(values, file), shard };
    return { file, tally: tallyInput(inputOf(file), options), label: shard && labelPart(file, shard) };
  });
}

function loadParts(operand: string): Part[] {
  const reader = new FileReader(operand === '-' ? 0 : operand);
  const buffer = Buffer.allocUnsafe(64 * 1024);
  const decoder = new TextDecoder();
  let json = '';
  try {
    for (let count = reader.readInto(buffer); count > 0; count = reader.readInto(buffer)) {
      json += decoder.decode(buffer.subarray(0, count), { stream: true });
      if (json.length > LARGEST_PART) {
        throw new SeqlaneError('CANNOT_MERGE', `${operand}: too large to be a part from 'seqlane stats'`);
      }
    }
  } finally {
    reader.close();
  }
  return readParts(operand, json);
}

/** `seqlane stats`. */
export const stats = defineCommand({
  summary: 'Summarise FASTA, FASTQ or fastxpp files',
  usage: ['[--tabular | --json] [--shard I/N] FILE...', '[--tabular | --json] --merge PART.json...'],
  options: {
    tabular: { short: 'T', help: 'print tab-separated values' },
    json: { help: 'print JSON' },
    merge: { help: 'join the parts written by --shard I/N --json' },
    ...READING_OPTIONS,
  },
  run(values, operands) {
    if (values.tabular && values.json) throw new UsageError('give --tabular or --json, not both');
    if (operands.length === 0) throw new UsageError('stats needs a file, or - for standard input');
    if (operands.indexOf('-') !== operands.lastIndexOf('-')) {
      throw new UsageError('standard input can be read only once');
    }
    const misplaced = values.merge && Object.keys(READING_OPTIONS).find((name) => name in values);
    if (misplaced) throw new UsageError(`--${misplaced} does not go with --merge, which reads no sequences`);

    const results = values.merge ? mergeParts(operands.flatMap(loadParts)) : countFiles(values, operands);
    clearProgress();
    if (values.json) return print(writeDocument(results));
    const rows = results.map(({ file, tally }) => figuresOf(file, tally));
    print(values.tabular ? tabularTable(rows) : alignedTable(rows));
  },
});
