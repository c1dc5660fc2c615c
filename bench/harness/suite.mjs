import { floor } from '../jobs/files.mjs';
import { findTool } from '../peers/tools.mjs';
import { treeOf } from './commits.mjs';
import { measure } from './measure.mjs';
import { judge } from './targets.mjs';

/** A contender that has used this much time sits the remaining rounds out, unless `--rounds` was given. */
const BUDGET_SECONDS = 12;
const DEFAULT_ROUNDS = 15;

function median(values) {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Holds each count to the input's own, where that is known, and otherwise to the first contender's. */
function checkCounts(agreed, counts) {
  for (const [name, count] of Object.entries(counts)) {
    agreed[name] ??= count;
    if (count !== agreed[name]) throw new Error(`disagrees: ${name} is ${count}, not ${agreed[name]}`);
  }
}

/** Makes a contender's inputs. `agreements` has the counts for each set of files, which contenders share. */
function enter(contender, suite, store, agreements) {
  const missing = contender.needs?.find((name) => !findTool(name, store));
  if (missing) return { contender, skipped: `${missing} is not available` };
  if (!treeOf(contender, store)) return { contender, skipped: `git has no commit ${contender.commit}` };
  const inputs = [contender.input ?? suite.input ?? []].flat().map((request) => store.get(request));
  const paths = inputs.map((input) => input.path);
  const key = paths.join();
  if (!agreements.has(key)) {
    // This also brings the files into the page cache.
    const counts = floor(paths);
    for (const [name, count] of inputs.flatMap((input) => Object.entries(input.counts))) {
      counts[name] = (counts[name] ?? 0) + count;
    }
    agreements.set(key, counts);
  }
  const usedFirst = (contender.usedFirst ?? []).map((request) => store.get(request).path);
  return {
    contender,
    inputs,
    paths: [...paths, ...usedFirst],
    agreed: agreements.get(key),
    runs: [],
    spent: 0,
  };
}

function runOnce(entry, store) {
  const start = performance.now();
  try {
    const { counts, metrics } = measure(entry.contender, entry.paths, store);
    checkCounts(entry.agreed, counts);
    entry.runs.push(metrics);
  } catch (error) {
    // An earlier commit may lack what the job calls.
    const isTooOld = entry.contender.isTwin && /TypeError|SyntaxError|unknown option/.test(error.message);
    if (isTooOld) entry.skipped = 'that commit cannot run this job';
    else entry.failed = error.message;
  }
  entry.spent += (performance.now() - start) / 1000;
}

function summarise({ contender, inputs, runs, skipped, failed }) {
  const { name, chart, note } = contender;
  if (skipped || failed) return { name, skipped, failed };
  const names = Object.keys(runs[0]).filter((metric) => runs[0][metric] !== undefined);
  return {
    name,
    chart,
    note,
    textBytes: inputs.reduce((sum, input) => sum + input.textBytes, 0),
    medians: Object.fromEntries(names.map((metric) => [metric, median(runs.map((run) => run[metric]))])),
    runs,
  };
}

/**
 * Runs a suite's contenders in turn, round after round, so that a slow spell of the machine falls on all alike.
 * With `only`, it runs those named and what they are measured against.
 */
export function runSuite(suite, store, { only, rounds, seconds = BUDGET_SECONDS }) {
  const isNamed = (name) => !only || only.includes(name);
  const targets = (suite.targets ?? []).filter((target) => isNamed(target.name));
  const references = [suite.baseline, ...targets.map((target) => target.other)];
  const agreements = new Map();
  const entries = suite.contenders
    .filter(({ name }) => isNamed(name) || references.includes(name))
    .map((contender) => enter(contender, suite, store, agreements));

  for (let round = 0; round < (rounds ?? suite.rounds ?? DEFAULT_ROUNDS); round++) {
    for (const entry of round % 2 ? entries.toReversed() : entries) {
      if (!entry.skipped && !entry.failed && (rounds || entry.spent < seconds)) runOnce(entry, store);
    }
  }

  const contenders = entries.map(summarise);
  const descriptions = entries.flatMap((entry) => entry.inputs ?? []).map((input) => input.description);
  return {
    name: suite.name,
    title: suite.title,
    chart: suite.chart,
    baseline: suite.baseline,
    inputs: [...new Set(descriptions)],
    contenders,
    targets: targets.map((target) => judge(target, contenders)),
  };
}
