// The same loops, after the process has used every format. Code that they share has then seen many shapes.
import { devNull } from 'node:os';
import * as sequences from './sequences.mjs';
import * as tables from './tables.mjs';

export { records, sequenceBytes, views } from './sequences.mjs';

/** The first path is for the timed loop. */
export async function prepare([, fastq, gzip, fasta, fastxpp, bed, gff3]) {
  const { views, sequenceBytes, records, batches, asyncBatches } = sequences;
  const parsers = { FastqParser: fastq, FastaParser: fasta, FastxppParser: fastxpp, FastxParser: gzip };
  for (const [parser, path] of Object.entries(parsers)) {
    for (const loop of [views, sequenceBytes, records, batches, asyncBatches]) {
      await loop([path], { parser });
    }
  }
  sequences.pairs([fastq, gzip], { validate: true });
  sequences.lines([fastq], {});
  sequences.copy([fastq], { output: devNull });
  tables.bed([bed], {});
  tables.delimited([bed], {});
  tables.gff3([gff3], {});
}
