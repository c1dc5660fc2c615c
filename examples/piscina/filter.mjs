// Drops reads of low complexity on every core, and keeps the order. It suits any input, ordinary gzip too.
// Usage: node filter.mjs IN.fq[.gz] OUT.fq[.gz] [CHUNK_BYTES]        Needs: npm install seqlane piscina
import { availableParallelism } from 'node:os';
import { Readable } from 'node:stream';
import { Piscina } from 'piscina';
import { FastqParser, FastqWriter } from 'seqlane';

const [input, output, size = 4 * 1024 * 1024] = process.argv.slice(2);
if (!output) {
  console.error('Usage: node filter.mjs IN.fq[.gz] OUT.fq[.gz] [CHUNK_BYTES]');
  process.exit(2);
}

const workers = availableParallelism();
const pool = new Piscina({
  filename: new URL('./filter-worker.mjs', import.meta.url).href,
  minThreads: workers,
  maxThreads: workers,
  // A worker then has its next chunk at hand while this thread is busy.
  concurrentTasksPerWorker: 2,
});
let writer;
try {
  const chunks = new FastqParser(input).chunks({ size: Number(size) });
  writer = new FastqWriter(output);
  const run = (chunk) => pool.run(chunk, { transferList: [chunk.bytes.buffer] });
  // `map` gives results in order, and its bound keeps memory flat. The first error ends the loop.
  for await (const bytes of Readable.from(chunks).map(run, { concurrency: 2 * workers + 1 }))
    writer.writeChunk(bytes);
  writer.close();
} catch (error) {
  writer?.abort();
  console.error(error.message);
  process.exitCode = 1;
} finally {
  // `destroy()` would throw on the results that are still under way.
  await pool.close({ force: true });
}
