// Cleans Illumina reads: cuts a poor end and the adapter, and keeps what has 50 bases or more. These are the steps of
// `cutadapt --no-indels -q 20 -a AGATCGGAAGAGC -m 50`. An output named .gz is compressed.
//   node examples/filter-reads.mjs reads.fq.gz clean.fq.gz
import { FastqParser, FastqWriter, Motif } from 'seqlane';

const [input, output, bases = 'AGATCGGAAGAGC'] = process.argv.slice(2);
if (!output) {
  console.error('usage: node filter-reads.mjs IN.fq[.gz] OUT.fq[.gz] [ADAPTER]');
  process.exit(2);
}

const adapter = new Motif(bases, { errorRate: 0.1, minOverlap: 3 });
const writer = new FastqWriter(output);
let seen = 0;
let kept = 0;
for (const read of new FastqParser(input).views()) {
  const at = read.trimQuality(20).find(adapter);
  if (at >= 0) read.trim(0, at);
  seen++;
  if (read.length < 50) continue;
  writer.write(read);
  kept++;
}
// Until now the output does not exist, so an error above leaves no half-written file.
writer.close();
console.log(`kept ${kept} of ${seen} reads`);
