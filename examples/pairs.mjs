// Interleaves two files of mates, and drops each pair in which either mate has an N.
//   node examples/pairs.mjs reads_1.fq.gz reads_2.fq.gz interleaved.fq.gz
import { PairedParser, PairedWriter } from 'seqlane';

const [firstFile, secondFile, output] = process.argv.slice(2);
if (!output) {
  console.error('usage: node pairs.mjs IN_1.fq[.gz] IN_2.fq[.gz] OUT.fq[.gz]');
  process.exit(2);
}

const writer = new PairedWriter(output);
let seen = 0;
let kept = 0;
// The parser throws if the mates fall out of step, or if one file ends first.
for (const pair of new PairedParser([firstFile, secondFile]).views()) {
  seen++;
  if (pair.first.count('N') > 0 || pair.second.count('N') > 0) continue;
  writer.write(pair);
  kept++;
}
writer.close();
console.log(`kept ${kept} of ${seen} pairs`);
