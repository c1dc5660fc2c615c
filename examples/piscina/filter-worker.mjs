// The work on one chunk: its reads in, and the text of those that are kept out.
import { FastqParser, FastqWriter, MemoryOutput } from 'seqlane';

/** Whether at least a third of the bases differ from the one before. */
function isComplex({ sequence }) {
  const odd = /[^ACGTN]/.exec(sequence);
  if (odd) throw new Error(`${odd[0]} is not a base`);
  let changes = 0;
  for (let index = 1; index < sequence.length; index++)
    if (sequence[index] !== sequence[index - 1]) changes++;
  return 3 * changes >= sequence.length;
}

export default function filterChunk({ bytes, firstRecord }) {
  const output = new MemoryOutput();
  const writer = new FastqWriter(output);
  let number = firstRecord;
  try {
    for (const read of new FastqParser(bytes).views()) {
      if (isComplex(read)) writer.write(read);
      number++;
    }
  } catch (cause) {
    writer.abort();
    throw new Error(`read ${number}: ${cause.message}`, { cause });
  }
  writer.close();
  return output.bytes();
}
