// Whether the speed survives real programs, and what else they pay.
import { metric, peakOver, timeOver, timesAsFast } from '../harness/targets.mjs';
import * as common from './contenders.mjs';

const { DNAIO, FASTA, FLOOR, GZIP_READS, job, KSEQ, ONE_THREAD, PROTEINS, READS, SEQKIT } = common;

/** Where the aim is in words, these are the numbers that the benchmark takes it to mean. */
const SAME_TIME = 1.05;
const SAME_MEMORY = 1.1;
const NOT_MUCH_MORE_THAN_TEXT = 3;

const PLAIN_AND_GZIP = Object.entries({ plain: READS, gzip: GZIP_READS });

export const stats = {
  title: 'seqlane stats beside seqkit stats -a, as whole processes',
  contenders: PLAIN_AND_GZIP.flatMap(([kind, input]) => [
    common.stats(kind, 'seqlane', [], { input }),
    common.stats(`seqkit-${kind}`, 'seqkit', ['-a'], { input }),
  ]),
  targets: [timesAsFast('plain', 'seqkit-plain', 4), timesAsFast('gzip', 'seqkit-gzip', 2.5)],
};

export const async = {
  title: 'batches from a path, by for await and by for',
  contenders: PLAIN_AND_GZIP.flatMap(([kind, input]) => [
    job(`sync-${kind}`, 'sequences.batches', {}, { input }),
    job(`async-${kind}`, 'sequences.asyncBatches', {}, { input }),
  ]),
  targets: PLAIN_AND_GZIP.map(([kind]) => timeOver(`async-${kind}`, `sync-${kind}`, 1.3)),
};

const stalling = PLAIN_AND_GZIP.flatMap(([kind, reads]) => {
  const input = { ...reads, megabytes: 500 };
  return [
    ...['views', 'records', 'batches'].map((items) =>
      job(`${items}-${kind}`, 'costs.stall', { items }, { input }),
    ),
    job(`stream-${kind}`, 'costs.stall', { items: 'records', asStream: true }, { input }),
  ];
});

export const stall = {
  title: 'the longest gap between the ticks of a 1 ms timer, during for await',
  rounds: 3,
  contenders: stalling,
  targets: stalling.map(({ name }) => metric(name, 'stall', 10)),
};

const MEMORY_CASES = [
  { kind: 'plain', megabytes: 200, limit: 120 },
  { kind: 'gzip', megabytes: 500, limit: 150 },
  { kind: 'BGZF', megabytes: 500, limit: 150 },
];

export const memory = {
  title: 'the peak of views with the default threads, at one and at ten times the input',
  rounds: 2,
  contenders: MEMORY_CASES.flatMap(({ kind, megabytes }) =>
    [1, 10].map((times) =>
      job(
        `${kind}-${times}x`,
        'sequences.views',
        {},
        { input: { ...READS, encoding: kind, megabytes: times * megabytes } },
      ),
    ),
  ),
  targets: MEMORY_CASES.flatMap(({ kind, limit }) => [
    metric(`${kind}-10x`, 'peak', limit),
    peakOver(`${kind}-10x`, `${kind}-1x`, SAME_MEMORY),
  ]),
};

/** In the order that jobs/mixed.mjs takes them. */
const usedFirst = [
  READS,
  GZIP_READS,
  PROTEINS,
  { sample: 'tagged' },
  { sample: 'bed' },
  { sample: 'gff3' },
].map((input) => ({ ...input, megabytes: 20 }));

const MIXED_LOOPS = [
  { name: 'views', loop: 'views', options: ONE_THREAD, input: READS },
  { name: 'records', loop: 'records', options: ONE_THREAD, input: READS },
  { name: 'fasta', loop: 'sequenceBytes', options: FASTA, input: PROTEINS },
];

export const mixed = {
  title: 'the loops of the fastq and fasta suites, in a process that has used six kinds of input first',
  input: READS,
  contenders: [
    FLOOR,
    { ...FLOOR, name: 'fasta-floor', input: PROTEINS },
    ...MIXED_LOOPS.flatMap(({ name, loop, options, input }) => [
      job(name, `mixed.${loop}`, options, { usedFirst, input }),
      job(`${name}-fresh`, `sequences.${loop}`, options, { input }),
    ]),
  ],
  targets: [
    timeOver('views', 'floor', 1.6),
    timeOver('records', 'floor', 4.5),
    timeOver('fasta', 'fasta-floor', 2.4),
    ...MIXED_LOOPS.map(({ name }) => timeOver(name, `${name}-fresh`)),
  ],
};

export const long = {
  title: 'long reads, held to the targets for short ones, on one thread unless named',
  input: { sample: 'long', megabytes: 2000 },
  baseline: 'floor',
  contenders: [
    FLOOR,
    job('views', 'sequences.views', ONE_THREAD),
    job('threads', 'sequences.views'),
    job('records', 'sequences.records', ONE_THREAD),
    KSEQ,
    DNAIO,
    SEQKIT,
  ],
  targets: [
    timeOver('views', 'floor', 1.6),
    timeOver('threads', 'floor', 1.25),
    timeOver('records', 'floor', 4.5),
  ],
};

const SMALL_FILES = { sample: 'few', files: 10_000 };

export const small = {
  title: 'many small files, where threads must cost nothing',
  input: SMALL_FILES,
  baseline: 'floor',
  contenders: [
    FLOOR,
    ...PLAIN_AND_GZIP.flatMap(([encoding]) => [
      job(`${encoding}-one-thread`, 'sequences.eachFile', ONE_THREAD, {
        input: { ...SMALL_FILES, encoding },
      }),
      job(encoding, 'sequences.eachFile', {}, { input: { ...SMALL_FILES, encoding } }),
    ]),
  ],
  targets: PLAIN_AND_GZIP.map(([encoding]) => timeOver(encoding, `${encoding}-one-thread`, SAME_TIME)),
};

export const start = {
  title: 'importing the package, and then loading the addon too',
  rounds: 21,
  contenders: [job('import', 'start.load'), job('first-use', 'start.load', { andAddon: true })],
  targets: [metric('import', 'start', 15), metric('first-use', 'start')],
};

const keeping = (name, options, rest) =>
  job(name, 'costs.keep', options, { nodeFlags: ['--expose-gc'], ...rest });

export const kept = {
  title: 'the memory that kept records hold on to',
  input: { ...READS, megabytes: 200 },
  rounds: 1,
  contenders: [
    keeping('all', { every: 1 }),
    keeping('one-in-100', { every: 100 }),
    keeping('fasta-one-in-100', { ...FASTA, every: 100 }, { input: { ...PROTEINS, megabytes: 200 } }),
    keeping('ids', { every: 1, field: 'id' }, { note: 'keeps only the id of each record.' }),
  ],
  targets: [
    ...['all', 'one-in-100', 'fasta-one-in-100'].map((name) => metric(name, 'held', NOT_MUCH_MORE_THAN_TEXT)),
    metric('ids', 'held'),
  ],
};
