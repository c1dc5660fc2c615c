// Writes and reads 3,000,000 bases in each compression, and prints what it found.
import { createReadStream, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  backendInfo,
  FastqParser,
  FastqWriter,
  FastxParser,
  generateSyntheticFastqBuffer,
  SeqlaneError,
} from 'seqlane';

// 1000 bases, from the zstd program: on Node 20 the fallback writes zstd without compressing it, and warns.
const ZSTD_FASTA = 'KLUv/QRYfQAAQD5hCkFDR1QKAQDhr5wR2eBefQ==';

async function countBases(path) {
  const bases = { views: 0, stream: 0 };
  for (const read of new FastxParser(path).views()) bases.views += read.length;
  for await (const read of new FastqParser(createReadStream(path))) bases.stream += read.sequence.length;
  return bases;
}

function readCutFile() {
  try {
    return `${[...new FastqParser(readFileSync('zlib.fq.gz').subarray(0, 5000))].length} records`;
  } catch (error) {
    return error instanceof SeqlaneError ? 'a SeqlaneError' : String(error);
  }
}

async function main() {
  const reads = generateSyntheticFastqBuffer({ numReads: 20_000, minLength: 150, maxLength: 150, seed: 1 });
  const written = ['reads.fq', 'reads.fq.gz', 'reads.fq.zst'];
  for (const path of written) {
    const writer = new FastqWriter(path, { onWarning() {} });
    for (const read of new FastqParser(reads).views()) writer.write(read);
    writer.close();
  }
  writeFileSync('zlib.fq.gz', gzipSync(reads, { level: 1 }));
  const bases = {};
  for (const path of [...written, 'zlib.fq.gz']) bases[path] = await countBases(path);
  bases.zstd = new FastxParser(Buffer.from(ZSTD_FASTA, 'base64')).nextRecord().sequence.length;
  console.log(JSON.stringify({ backend: backendInfo(), bases, cut: readCutFile() }));
}

// Not awaited, as this is also bundled into CommonJS.
main();
