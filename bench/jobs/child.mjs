// Runs one job in this process, and prints what it measured as JSON.
// A job takes `(paths, options)` and returns its counts, with any `metrics` of its own. What its `prepare` does,
// like loading its module, is not timed.
import { existsSync, readFileSync } from 'node:fs';

/** Linux carries `maxRSS` over from the parent, which would hide a smaller peak. */
function peakKibibytes() {
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

const { job, paths, options } = JSON.parse(process.argv[2]);
const [moduleName, name] = job.split('.');
const jobs = await import(`./${moduleName}.mjs`);
await jobs.prepare?.(paths, options);
const start = performance.now();
const { metrics, ...counts } = await jobs[name](paths, options);
const seconds = (performance.now() - start) / 1000;
console.log(
  JSON.stringify({ counts, metrics: { seconds, peak: (peakKibibytes() * 1024) / 1e6, ...metrics } }),
);
