// Splits the lanes of a run by sample, allowing one mismatch in the barcode, and moves a UMI into each read's name.
//   node examples/demultiplex.mjs samples.tsv run/ out/
// samples.tsv has the columns sample, i7 and i5. run/ holds files such as Undetermined_S0_L001_R1_001.fastq.gz, for
// R1, R2, I1 and I2 of each lane. The UMI is the first 8 bases of R1.
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { concatInputs, DelimitedReader, MatesParser, SplitWriter } from 'seqlane';

const UMI_LENGTH = 8;
const UNDETERMINED = 'undetermined';

const [sheet, run, folder] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node demultiplex.mjs SAMPLES.tsv RUN_FOLDER OUT_FOLDER');
  process.exit(2);
}

function* withOneMismatch(barcode) {
  for (let at = 0; at < barcode.length; at++) {
    for (const base of barcode[at] === '+' ? '' : 'ACGTN')
      yield barcode.slice(0, at) + base + barcode.slice(at + 1);
  }
}

/** The sample of each barcode that may be read. One that is a mismatch away from two samples has none. */
function readSheet() {
  const exact = new Map();
  for (const row of new DelimitedReader(sheet, { delimiter: '\t', hasHeader: true }).views()) {
    const barcode = `${row.get('i7')}+${row.get('i5')}`;
    if (exact.has(barcode)) throw new Error(`${sheet}: the barcode ${barcode} is there twice`);
    exact.set(barcode, row.get('sample'));
  }
  const near = new Map();
  for (const [barcode, sample] of exact) {
    for (const variant of withOneMismatch(barcode)) {
      near.set(variant, (near.get(variant) ?? sample) === sample ? sample : UNDETERMINED);
    }
  }
  return new Map([...near, ...exact]);
}

const sampleOf = readSheet();
// The other files' names follow from R1's, so that one which is missing is reported at the start.
const lanes = readdirSync(run)
  .filter((name) => /_R1_\d+\.f(ast)?q(\.gz)?$/.test(name))
  .sort();
const inputs = ['R1', 'R2', 'I1', 'I2'].map((read) =>
  concatInputs(lanes.map((name) => join(run, name.replace(/_R1(?=_\d+\.f)/, `_${read}`)))),
);

// One writer takes both mates, so no file appears until all are complete.
mkdirSync(folder, { recursive: true });
const writer = new SplitWriter((key) => join(folder, `${key}.fq.gz`));
const samples = new Map();
for (const name of new Set([...sampleOf.values(), UNDETERMINED].sort())) {
  const keys = [`${name}_R1`, `${name}_R2`];
  samples.set(name, { keys, pairs: 0 });
  // A sample without reads gets its files too.
  for (const key of keys) writer.writeChunk(key, new Uint8Array());
}

for (const [first, second, i7, i5] of new MatesParser(inputs).views()) {
  const sample = samples.get(sampleOf.get(`${i7.sequence}+${i5.sequence}`) ?? UNDETERMINED);
  const id = `${first.id.replace(/\/1$/, '')}:${first.sequence.slice(0, UMI_LENGTH)}`;
  writer.write(sample.keys[0], first.trim(UMI_LENGTH).rename(id));
  writer.write(sample.keys[1], second.rename(id));
  sample.pairs++;
}
writer.close();
for (const [name, { pairs }] of samples) console.log(`${name}\t${pairs}`);
