// Compressed reads, with the default threads unless named.
import { metric, timeOver, timesAsFast } from '../harness/targets.mjs';
import { DNAIO, FALLBACK, GZIP_READS, IGZIP, job, ONE_THREAD, SEQKIT } from './contenders.mjs';

export const gzip = {
  title: 'an ordinary .gz of one member',
  chart: 'FASTQ, gzipped',
  input: GZIP_READS,
  baseline: 'igzip',
  contenders: [
    { ...IGZIP, chart: 'igzip -t (only inflates)' },
    job('views', 'sequences.views', {}, { chart: 'seqlane views' }),
    job('one-thread', 'sequences.views', ONE_THREAD),
    job('fallback', 'sequences.views', {}, { env: FALLBACK }),
    DNAIO,
    SEQKIT,
  ],
  targets: [timeOver('views', 'igzip', 1.15), metric('views', 'peak', 150), timesAsFast('views', 'seqkit')],
};

export const bgzf = {
  title: 'blocks inflated in parallel',
  input: { ...GZIP_READS, encoding: 'BGZF' },
  baseline: 'igzip',
  contenders: [
    IGZIP,
    { ...IGZIP, name: 'igzip-gz', input: GZIP_READS, note: 'the same reads as an ordinary .gz.' },
    job('views', 'sequences.views'),
    job('one-thread', 'sequences.views', ONE_THREAD),
  ],
  targets: [timeOver('views', 'igzip', 0.75), timeOver('views', 'igzip-gz'), metric('views', 'peak', 150)],
};

export const zstd = {
  title: 'one frame',
  input: { ...GZIP_READS, encoding: 'zstd' },
  baseline: 'zstd',
  contenders: [
    { name: 'zstd', needs: ['zstd'], args: ['-tq'], note: '`zstd -t` only decompresses.' },
    job('views', 'sequences.views', {}, { needs: ['zstd'] }),
    job('one-thread', 'sequences.views', ONE_THREAD, { needs: ['zstd'] }),
  ],
  targets: [metric('views', 'peak', 150)],
};

export const pairs = {
  title: 'PairedParser on two ordinary .gz files',
  input: ['mate1', 'mate2'].map((sample) => ({ sample, sizedAs: 'mate1', megabytes: 500, encoding: 'gzip' })),
  baseline: 'igzip',
  contenders: [
    { ...IGZIP, note: '`igzip -t` only inflates, one file after the other.' },
    job('views', 'sequences.pairs'),
    job('one-thread', 'sequences.pairs', ONE_THREAD),
  ],
  targets: [metric('views', 'peak', 150)],
};

const compressing = [
  job('bgzf', 'costs.compress', { compression: 'bgzf' }),
  job('bgzf-level-6', 'costs.compress', { compression: 'bgzf', compressionLevel: 6 }),
  job('zstd', 'costs.compress', { compression: 'zstd' }),
];

export const compress = {
  title: 'FASTQ views into a compressed file',
  input: { sample: 'reads', megabytes: 200 },
  contenders: compressing,
  targets: compressing.map(({ name }) => metric(name, 'size')),
};
