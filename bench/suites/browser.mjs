import { metric, peakOver, timeOver } from '../harness/targets.mjs';
import { FALLBACK, job, READS } from './contenders.mjs';

const inChromium = { needs: ['Chromium'] };

export const browser = {
  title: "FASTQ views of a File in Chromium, beside a path on Node's fallback",
  input: READS,
  baseline: 'node',
  rounds: 3,
  contenders: [
    job('node', 'sequences.views', {}, { env: FALLBACK }),
    job('node-await', 'browser.viewsInNode', {}, { env: FALLBACK }),
    job('chromium', 'browser.views', {}, inChromium),
    job('chromium-tenth', 'browser.views', {}, { ...inChromium, input: { ...READS, megabytes: 200 } }),
  ],
  targets: [
    timeOver('chromium', 'node-await', 1.5),
    timeOver('chromium', 'node', 1.5),
    metric('chromium', 'peak'),
    peakOver('chromium', 'chromium-tenth'),
  ],
};
