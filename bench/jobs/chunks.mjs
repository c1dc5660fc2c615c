// Chunks, and a filter whose own JavaScript is the slow part: in a plain loop, and in order on a pool of workers.
import { Readable } from 'node:stream';
import { backendInfo, FastqParser, FastqWriter, MemoryOutput } from 'seqlane';

let piscina;

export async function prepare(_paths, { workers }) {
  backendInfo();
  if (workers) piscina = await import('piscina');
}

export function chunks([path], options) {
  const counts = { records: 0, bytes: 0 };
  for (const { count, bytes } of new FastqParser(path, options).chunks()) {
    counts.records += count;
    counts.bytes += bytes.length;
  }
  return counts;
}

const TRIPLETS = new Uint16Array(64);
const WINDOWS = [32, 64];

/** The DUST score of a read's worst window, at two sizes: high where few triplets make up most of it. */
function dust(bases) {
  let worst = 0;
  for (const window of WINDOWS) {
    const tripletAt = (at) =>
      ((bases[at] & 6) << 3) | ((bases[at + 1] & 6) << 1) | ((bases[at + 2] & 6) >> 1);
    TRIPLETS.fill(0);
    let score = 0;
    for (let at = 0; at + 2 < bases.length; at++) {
      score += TRIPLETS[tripletAt(at)]++;
      if (at >= window) score -= --TRIPLETS[tripletAt(at - window)];
      if (score > worst * window) worst = score / window;
    }
  }
  return worst;
}

function filter(input, output) {
  const writer = new FastqWriter(output);
  let records = 0;
  for (const read of new FastqParser(input).views()) {
    records++;
    if (dust(read.sequenceBytes) < 2) writer.write(read);
  }
  writer.close();
  return { records };
}

export function plainLoop([path], { output }) {
  return filter(path, output);
}

/** Reports what the filter's own work costs a read, in microseconds. */
export function ownWork([path]) {
  const [{ count, sequences }] = new FastqParser(path).batches({ size: 20_000 });
  const { bytes, offsets } = sequences;
  const reads = Array.from({ length: count }, (_, index) =>
    bytes.subarray(offsets[index], offsets[index + 1]),
  );
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    for (const read of reads) dust(read);
    return performance.now() - start;
  });
  return { metrics: { perRead: (1000 * Math.min(...times)) / count } };
}

/** What a worker runs. */
export function filterChunk({ bytes }) {
  const output = new MemoryOutput();
  filter(bytes, output);
  return output.bytes();
}

/** As examples/piscina/filter.mjs. Starting the workers is timed too. */
export async function onPool([path], { output, workers }) {
  const pool = new piscina.Piscina({
    filename: import.meta.url,
    name: 'filterChunk',
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: 2,
  });
  const writer = new FastqWriter(output);
  let records = 0;
  const run = (chunk) => {
    records += chunk.count;
    return pool.run(chunk, { transferList: [chunk.bytes.buffer] });
  };
  const results = Readable.from(new FastqParser(path).chunks()).map(run, {
    concurrency: 2 * workers + 1,
  });
  for await (const bytes of results) writer.writeChunk(bytes);
  writer.close();
  await pool.destroy();
  return { records };
}
