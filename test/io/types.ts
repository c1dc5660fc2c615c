// Compiled, never run: what the types of inputs and mates promise.
import { open } from 'node:fs/promises';
import {
  concatInputs,
  FastqParser,
  type FastqRecord,
  MatesParser,
  type PairedOptions,
  PairedParser,
  type PairRecord,
  type PairView,
} from 'seqlane';

const handle = await open('reads.fq');
const inputs = [handle, handle.readableWebStream(), new Blob([]), new Response(''), new ArrayBuffer(0)];
export const parsers = [...inputs, concatInputs(inputs)].map(
  (input) => new FastqParser(input, { autoClose: false }),
);
// @ts-expect-error A promise is no input.
new FastqParser(open('reads.fq'));

const pairs = new PairedParser(['a', 'b'], { format: 'fastq' });
export const qualities: string[] = [pairs.nextRecord().first.quality, pairs.nextView().second.quality];
export const columns: Uint8Array[] = [...pairs.batches()].map(({ first }) => first.qualities.bytes);
export const widened: [PairedParser, PairView, PairRecord] = [pairs, pairs.nextView(), pairs.nextRecord()];
const options: PairedOptions = {};
// @ts-expect-error Mates may be FASTA.
export const unknown: string = new PairedParser('a', options).nextRecord().first.quality;
// @ts-expect-error The same without options.
export const unstated: string = new MatesParser(['a']).nextView()[0].quality;

const mates = new MatesParser(['r1', 'r2', 'i1'], { format: 'fastq' });
export const three: [FastqRecord, FastqRecord, FastqRecord][] = [
  mates.nextRecord(),
  mates.nextView().toRecord(),
];
export const scores: Uint8Array[] = mates.nextView().map((view) => view.phredScores());
export const anyMates: MatesParser = mates;
export const listed: FastqRecord[] = new MatesParser(process.argv, { format: 'fastq' }).nextRecord();
