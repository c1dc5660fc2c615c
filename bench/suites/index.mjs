import { bgzf, compress, gzip, pairs, zstd } from './compressed.mjs';
import { fasta, fastq, fastxpp, lines, writer } from './plain.mjs';
import { async, kept, long, memory, mixed, small, stall, start, stats } from './programs.mjs';
import { bed, gff3 } from './tables.mjs';

const groups = [
  { fastq, fasta, fastxpp, lines, writer },
  { gzip, bgzf, zstd, pairs, compress },
  { bed, gff3 },
  { stats, async, stall, memory, mixed, long, small, start, kept },
];

/** Every suite, in the order of a full run. */
export const SUITES = groups.flatMap(Object.entries).map(([name, suite]) => ({ name, ...suite }));
