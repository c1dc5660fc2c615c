// Writers of several files, with the default threads.
import { metric, peakOver, timeOver } from '../harness/targets.mjs';
import { job } from './contenders.mjs';

const READS = { sample: 'reads', megabytes: 500 };
const MANY = { samples: 10_000 };

export const split = {
  title: 'SplitWriter, from a plain file into gzip files',
  input: READS,
  baseline: 'one-file',
  contenders: [
    job('one-file', 'writing.oneFile'),
    job('96-files', 'writing.split', { samples: 96 }),
    job('10000-files', 'writing.splitWithFewDescriptors', MANY, { note: 'under `ulimit -n 256`.' }),
    job('10000-files-twice', 'writing.splitWithFewDescriptors', MANY, {
      input: { ...READS, megabytes: 1000 },
      note: 'the same, with twice the reads.',
    }),
  ],
  targets: [
    timeOver('96-files', 'one-file', 1.25),
    metric('96-files', 'peak', 200),
    metric('10000-files', 'peak', 256),
    peakOver('10000-files-twice', '10000-files', 1.1),
    ...['one-file', '96-files', '10000-files'].map((name) => metric(name, 'size')),
  ],
};

export const trimPairs = {
  title: 'two .gz files, trimmed by quality and adapter, into a PairedWriter',
  input: ['mate1', 'mate2'].map((sample) => ({ sample, sizedAs: 'mate1', megabytes: 250, encoding: 'gzip' })),
  baseline: 'cutadapt',
  contenders: [
    job(
      'cutadapt',
      'writing.cutadaptPairs',
      {},
      { needs: ['cutadapt'], note: '`-j 2 -Z --no-indels`, timed whole.' },
    ),
    job('views', 'writing.trimPairs'),
    job('level-1', 'writing.trimPairs', { compressionLevel: 1 }, { note: 'the level that `-Z` asks for.' }),
  ],
  targets: [timeOver('views', 'cutadapt', 0.2), timeOver('level-1', 'cutadapt')],
};
