import { LINE_FEED } from '../core/bytes.js';
import { SeqlaneError } from '../core/errors.js';
import { buildFastaIndex } from '../faidx/index-files.js';
import { parseRegion } from '../faidx/region.js';
import { RegionReader } from '../faidx/region-reader.js';
import { integerOption } from './arguments.js';
import { defineCommand, UsageError } from './command.js';
import { INPUT_OPTIONS, readerOptions } from './input.js';
import { printWarning } from './messages.js';
import { print } from './output.js';
import { clearProgress } from './progress.js';

/** A region is fetched and printed about this many letters at a time. */
const PIECE = 1 << 18;

function printWrapped(
  fetch: (from: number, to: number) => Uint8Array,
  start: number,
  end: number,
  width: number,
): void {
  for (let from = start; from < end; from += PIECE) {
    const letters = fetch(from, Math.min(end, from + PIECE));
    // The letters go at the back, and move to the front a line at a time.
    const room = Math.ceil(letters.length / width) + 1;
    const text = Buffer.allocUnsafe(room + letters.length);
    text.set(letters, room);
    let size = 0;
    let lineEnd = room + width - ((from - start) % width);
    for (let at = room; at < text.length; at = lineEnd, lineEnd += width) {
      text.copyWithin(size, at, lineEnd);
      size += Math.min(lineEnd, text.length) - at;
      if (lineEnd <= text.length || from + letters.length === end) text[size++] = LINE_FEED;
    }
    print(text.subarray(0, size));
  }
}

function printRegion(fasta: RegionReader, text: string, width: number, isFastq: boolean): void {
  const region = parseRegion(text, fasta.names);
  const { name } = region;
  // An unknown name or a stale index is refused before anything of the region is printed.
  if (fasta.fetchQuality(name, 0, 0) === undefined && isFastq) {
    throw new SeqlaneError('WRONG_FORMAT', '--fastq needs a FASTQ file, but this is FASTA');
  }
  fasta.fetch(name, 0, 0);
  const length = fasta.names.get(name)?.length ?? 0;
  const end = Math.min(region.end, length);
  if (Number.isFinite(region.end) ? region.end > length : region.start >= length) {
    printWarning({ message: `${text} reaches past the end of ${name}, which has ${length} bases` });
  }
  print(`${isFastq ? '@' : '>'}${text}\n`);
  printWrapped((from, to) => fasta.fetchBytes(name, from, to), region.start, end, width);
  if (!isFastq) return;
  print('+\n');
  printWrapped((from, to) => Buffer.from(fasta.fetchQuality(name, from, to) ?? ''), region.start, end, width);
}

/** `seqlane faidx`. */
export const faidx = defineCommand({
  summary: 'Index a FASTA or FASTQ file, or print regions of it',
  usage: ['FILE', '[--fastq] [--line-width N] FILE NAME[:FROM[-TO]]...'],
  options: {
    fastq: { short: 'f', help: 'print qualities too, as samtools fqidx does' },
    'line-width': { short: 'n', value: 'N', help: 'letters on a line, or 0 for one line (default: 60)' },
    threads: INPUT_OPTIONS.threads,
  },
  run(values, [file, ...regions]) {
    if (file === undefined) throw new UsageError('faidx needs a file');
    if (file === '-') throw new UsageError("faidx needs a file, as standard input can't be indexed");
    const width = integerOption('--line-width', values['line-width'], 0) ?? 60;
    const options = readerOptions(values, file);
    if (regions.length === 0) return buildFastaIndex(file, options);
    const fasta = new RegionReader(file, options);
    try {
      clearProgress();
      for (const region of regions) printRegion(fasta, region, width || 2 ** 52, values.fastq ?? false);
    } finally {
      fasta.close();
    }
  },
});
