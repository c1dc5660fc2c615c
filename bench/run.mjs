// `npm run bench`. It measures dist/, which that command brings up to date.
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { inRoot, main, run, say } from '../scripts/support/project.mjs';
import { drawChart } from './harness/chart.mjs';
import { withTwins } from './harness/commits.mjs';
import { describeRun, describeSuite, describeVerdicts } from './harness/report.mjs';
import { runSuite } from './harness/suite.mjs';
import { FULL_SIZE, InputStore } from './inputs/store.mjs';
import { SUITES } from './suites/index.mjs';

const HELP = `Usage: npm run bench -- [OPTIONS] [SUITE...]

  --only A,B       run these contenders, and what they are measured against
  --against COMMIT also run seqlane's contenders at that commit, and give the ratios
  --size MB        size of the main inputs, which the others follow (default: ${FULL_SIZE})
  --rounds N       run each contender N times (default: up to 15, fewer for slow ones)
  --seconds N      a contender that has used this long sits out the other rounds (default: 12)
  --synthetic      use no real data, even where it is installed
  --data FOLDER    where inputs are kept (default: bench/data; a full run needs 25 GB)
  --markdown FILE  also write the tables there
  --json FILE      write every measurement there
  --chart FILE     draw the chart there (default: docs/benchmark.svg, after a full run only)

Suites and their contenders:
${SUITES.map(({ name, contenders }) => `  ${name.padEnd(8)} ${contenders.map((one) => one.name).join(' ')}`).join('\n')}
`;

function positive(name, text) {
  if (text !== undefined && !/^[1-9]\d*$/.test(text))
    throw new Error(`--${name} must be a whole number above 0`);
  return text && Number(text);
}

function chooseSuites(names, only) {
  const unknown = names.find((name) => !SUITES.some((suite) => suite.name === name));
  if (unknown) throw new Error(`there is no suite '${unknown}'; --help lists them`);
  const suites = SUITES.filter((suite) => names.length === 0 || names.includes(suite.name));
  const has = (suite, name) => suite.contenders.some((contender) => contender.name === name);
  const absent = only?.find((name) => !suites.some((suite) => has(suite, name)));
  if (absent !== undefined) throw new Error(`no chosen suite has a contender '${absent}'; --help lists them`);
  return suites.filter((suite) => !only || only.some((name) => has(suite, name)));
}

await main(() => {
  const texts = ['only', 'against', 'size', 'rounds', 'seconds', 'data', 'markdown', 'json', 'chart'];
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      ...Object.fromEntries(texts.map((name) => [name, { type: 'string' }])),
      synthetic: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return process.stdout.write(HELP);
  const only = values.only?.split(',');
  const rounds = positive('rounds', values.rounds);
  const seconds = positive('seconds', values.seconds);
  const size = positive('size', values.size) ?? FULL_SIZE;
  const { against } = values;
  const suites = chooseSuites(positionals, only).map((suite) =>
    against ? withTwins(suite, against) : suite,
  );
  const folder = resolve(values.data ?? inRoot('bench/data'));
  const store = new InputStore({ folder, size, synthetic: values.synthetic, log: say });

  const results = {
    machine: { processor: cpus()[0]?.model.trim() ?? 'an unknown processor', cores: availableParallelism() },
    backend: JSON.parse(run(process.execPath, [inRoot('dist/cli.js'), 'info', '--json'])),
    size,
    suites: [],
  };
  let markdown = '';
  const report = (text) => {
    markdown += text;
    process.stdout.write(text);
  };
  report(describeRun(results));
  for (const suite of suites) {
    results.suites.push(runSuite(suite, store, { only, rounds, seconds }));
    report(describeSuite(results.suites.at(-1)));
  }
  report(describeVerdicts(results));

  const failed = results.suites.filter((suite) => suite.contenders.some((contender) => contender.failed));
  const isFull = suites.length === SUITES.length && !only && size >= FULL_SIZE && failed.length === 0;
  const chart = values.chart ?? (isFull && inRoot('docs/benchmark.svg'));
  if (values.markdown) writeFileSync(values.markdown, `${markdown.trimEnd()}\n`);
  if (values.json) writeFileSync(values.json, `${JSON.stringify(results, null, 2)}\n`);
  if (chart) writeFileSync(chart, drawChart(results));
  // A missed target is a result. A wrong count is a fault.
  if (failed.length > 0)
    throw new Error(`contenders failed in: ${failed.map((suite) => suite.name).join(', ')}`);
});
