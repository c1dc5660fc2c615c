// Must compile with the browser's types alone.
import { encodeRecords, FastqParser, FastqWriter, MemoryOutput, sequenceStats } from 'seqlane';

export async function page(file: File, response: Response): Promise<[number, Uint8Array]> {
  const output = new MemoryOutput();
  const writer = new FastqWriter(output, { compression: 'gzip' });
  for await (const read of new FastqParser(file).views()) writer.write(read.trim(1));
  for await (const chunk of encodeRecords(new FastqParser(file.stream()), { format: 'fasta' })) {
    // @ts-expect-error: there is no Buffer here
    chunk.readUInt8(0);
  }
  writer.close();
  return [(await sequenceStats(response)).num_seqs, output.bytes()];
}
