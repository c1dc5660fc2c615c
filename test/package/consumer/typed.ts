// Must compile under `strict` with no cast, as a module of either kind, and then run.
import { Readable } from 'node:stream';
import {
  backendInfo,
  FastaParser,
  FastaWriter,
  FastqParser,
  type FastqRecord,
  FastxParser,
  MemoryOutput,
  PairedParser,
  ParseError,
} from 'seqlane';

const fastq = new TextEncoder().encode('@a/1\nACGT\n+\nIIII\n@a/2\nGG\n+\n##\n');

async function main(): Promise<void> {
  const found: (string | number | undefined)[] = [backendInfo().name];
  {
    using parser = new FastqParser(fastq, { validate: true });
    const read: FastqRecord = parser.nextRecord();
    const quality: string = read.quality;
    const bytes: Uint8Array = parser.nextView().qualityBytes;
    found.push(quality, bytes.length);
  }
  for await (const read of new FastqParser(Readable.from([fastq]))) found.push(read.quality.length);
  for await (const batch of new FastqParser(new Blob([fastq]).stream()).batches({ size: 2 })) {
    found.push(batch.qualities.offsets[2]);
  }
  for (const { first, second } of new PairedParser(fastq)) found.push(first.sequence + second.sequence);

  using writer = new FastaWriter(new MemoryOutput(), { lineWidth: 0 });
  for (const read of new FastxParser(fastq)) {
    // @ts-expect-error: the format may be FASTA, which has no qualities
    const quality: string = read.quality;
    writer.write({ id: quality, sequence: read.sequence });
  }
  writer.close();

  try {
    new FastaParser(fastq).nextRecord();
  } catch (error) {
    if (error instanceof ParseError) found.push(error.line);
  }
  console.log(found.join(' '));
}

void main();
