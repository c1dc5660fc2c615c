// Keeps the reads whose mean quality reaches a Phred score. An output named .gz is compressed.
//   node examples/filter-reads.mjs reads.fq.gz good.fq.gz 20
import { FastqParser, FastqWriter } from 'seqlane';

const [input, output, threshold = '20'] = process.argv.slice(2);
if (!output || !(Number(threshold) >= 0)) {
  console.error('usage: node filter-reads.mjs IN.fq[.gz] OUT.fq[.gz] [PHRED]');
  process.exit(2);
}

// Scores are logarithms, so it is their error probabilities that are averaged.
const errorOfScore = Float64Array.from({ length: 94 }, (_, score) => 10 ** (-score / 10));
// The margin keeps rounding from dropping a read that is exactly at the threshold.
const mostError = 10 ** (-Number(threshold) / 10) * (1 + 1e-9);

const writer = new FastqWriter(output);
let scores = new Uint8Array(0);
let seen = 0;
let kept = 0;
for (const read of new FastqParser(input).views()) {
  const { length } = read;
  if (scores.length < length) scores = new Uint8Array(length);
  read.phredScores(scores);
  let errors = 0;
  for (let index = 0; index < length; index++) errors += errorOfScore[scores[index]];
  seen++;
  if (length === 0 || errors / length > mostError) continue;
  writer.write(read);
  kept++;
}
// Until now the output does not exist, so an error above leaves no half-written file.
writer.close();
console.log(`kept ${kept} of ${seen} reads`);
