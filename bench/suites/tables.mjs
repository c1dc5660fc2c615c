import { devNull } from 'node:os';
import { timeOver, timesAsFast } from '../harness/targets.mjs';
import { table } from '../inputs/samples.mjs';
import { syntheticGff3 } from '../inputs/synthetic.mjs';
import { FALLBACK, FLOOR, job, ONE_THREAD } from './contenders.mjs';

export const bed = {
  title: 'BED6, summing end - start, on one thread',
  input: { sample: 'bed', megabytes: 250 },
  baseline: 'floor',
  contenders: [
    FLOOR,
    job('views', 'tables.bed', ONE_THREAD),
    job('records', 'tables.bed', { ...ONE_THREAD, asRecords: true }),
    job('delimited', 'tables.delimited', ONE_THREAD),
    job('fallback', 'tables.bed', ONE_THREAD, { env: FALLBACK }),
    job('uDSV', 'udsv.bed', {}, { needs: ['udsv'] }),
    job('readline', 'files.readlineBed'),
  ],
  targets: [timesAsFast('views', 'uDSV', 5), timesAsFast('fallback', 'uDSV', 1.5)],
};

const gmod = (name, which, rest) => job(name, which, {}, { needs: ['@gmod/gff'], ...rest });

export const gff3 = {
  title: 'records with all attributes, on one thread',
  input: { sample: 'gff3', megabytes: 200 },
  baseline: 'floor',
  contenders: [
    FLOOR,
    job('records', 'tables.gff3', ONE_THREAD),
    job('fallback', 'tables.gff3', ONE_THREAD, { env: FALLBACK }),
    gmod('gmod', 'gmod.lines', {
      note: "@gmod/gff's line parser, its fastest way.",
    }),
    gmod('gmod-trees', 'gmod.trees', {
      note: "@gmod/gff's streaming parser, which also joins features into trees.",
    }),
  ],
  targets: [timesAsFast('records', 'gmod', 3), timesAsFast('records', 'gmod-trees')],
};

/** The GFF3 sample, with its attributes written as GTF's. */
function gtf() {
  const asGtf = (column) => column.replace(/([^=;]+)=([^;]*);?/g, '$1 "$2"; ').trimEnd();
  return table(
    syntheticGff3()
      .replaceAll('###\n', '')
      .replace(/[^\t\n]+$/gm, asGtf),
    'gtf',
    () => ({}),
  );
}

function filtering(format, input, title, ...others) {
  const options = { ...ONE_THREAD, format };
  return {
    title,
    input,
    baseline: 'read',
    rounds: 9,
    contenders: [
      job('read', 'tables.filter', options, { note: 'The same loop and test, without a writer.' }),
      job('file', 'tables.filter', options, { output: 'file' }),
      job('discarded', 'tables.filter', options, {
        output: devNull,
        note: "To the null device, which leaves out the system's copy into the page cache, and the fsync at the end.",
      }),
      ...others,
    ],
    targets: [timeOver('file', 'read', 1.5), timeOver('discarded', 'read', 1.5)],
  };
}

export const bedFilter = filtering('bed', bed.input, 'writing the half of BED6 with high scores, from views');

export const gtfFilter = filtering(
  'gtf',
  { sample: gtf, megabytes: 200 },
  'writing the exons of GTF, from views',
  job('records', 'tables.gtf', ONE_THREAD, {
    note: 'Reads records with all attributes, and writes nothing.',
  }),
);
