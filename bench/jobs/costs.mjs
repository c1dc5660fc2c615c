// What seqlane costs apart from time.
import { createReadStream, rmSync, statSync } from 'node:fs';
import { copy, open, views } from './sequences.mjs';

export { prepare } from './sequences.mjs';

/** The longest gap between the ticks of a 1 ms timer, during `for await`. */
export async function stall([path], { items, asStream, ...options }) {
  let longest = 0;
  let last = performance.now();
  const tick = () => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  let records = 0;
  for await (const item of open(asStream ? createReadStream(path) : path, options)[items]()) {
    records += items === 'batches' ? item.count : 1;
  }
  clearInterval(timer);
  tick();
  return { records, metrics: { stall: longest } };
}

/** Copies reads into a compressed file. Only that is timed; the counts come from reading the copy. */
export function compress([path], options) {
  const output = `${path}.${process.pid}`;
  try {
    const start = performance.now();
    copy([path], { ...options, output });
    const seconds = (performance.now() - start) / 1000;
    const size = (100 * statSync(output).size) / statSync(path).size;
    return { ...views([output], {}), metrics: { seconds, size } };
  } finally {
    rmSync(output, { force: true });
  }
}

function liveBytes() {
  // Buffers are freed a collection late.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function keepRecords(path, { every, field, ...options }, kept) {
  let records = 0;
  for (const record of open(path, options).records()) {
    if (records++ % every === 0) kept.push(field ? record[field] : record);
  }
  return records;
}

const textOf = (kept) =>
  kept.length ?? kept.header.length + kept.sequence.length + (kept.quality?.length ?? 0);

/** The memory that is freed when kept records are let go, over the length of their text. */
export function keep([path], options) {
  const kept = [];
  const records = keepRecords(path, options, kept);
  const text = kept.reduce((sum, item) => sum + textOf(item), 0);
  const before = liveBytes();
  kept.fill(null);
  return { records, metrics: { held: (before - liveBytes()) / text } };
}
