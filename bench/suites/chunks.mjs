// Handing reads to workers.
import { metric, peakOver, timeOver } from '../harness/targets.mjs';
import { job, ONE_THREAD } from './contenders.mjs';

export const chunks = {
  title: 'chunks() of short reads, beside views',
  input: { sample: 'reads', megabytes: 2000 },
  baseline: 'views',
  rounds: 7,
  contenders: [
    job('views', 'sequences.views'),
    job('chunks', 'chunks.chunks'),
    job('views-one-thread', 'sequences.views', ONE_THREAD),
    job('chunks-one-thread', 'chunks.chunks', ONE_THREAD),
  ],
  targets: [timeOver('chunks', 'views', 3), timeOver('chunks-one-thread', 'views-one-thread', 3)],
};

const gzipReads = (megabytes) => ({ sample: 'reads', megabytes, encoding: 'gzip' });
const pool = (name, rest) => job(name, 'chunks.onPool', { workers: 2 }, { output: 'file', ...rest });

export const workers = {
  title: 'gzip in, a slow filter in JavaScript, and the kept reads out in order',
  input: gzipReads(1000),
  baseline: 'loop',
  rounds: 3,
  contenders: [
    job('loop', 'chunks.plainLoop', {}, { output: 'file' }),
    pool('piscina', { note: 'Two workers, whose start is timed too.' }),
    pool('piscina-quarter', {
      input: gzipReads(250),
      note: 'A quarter of the input, to compare the memory.',
    }),
    job('own-work', 'chunks.ownWork', {}, { note: 'The filter alone, on a sample in memory.' }),
  ],
  targets: [
    timeOver('piscina', 'loop', 0.62),
    peakOver('piscina', 'piscina-quarter', 1.1),
    { ...metric('own-work', 'perRead'), label: "the filter's own microseconds a read" },
  ],
};
