// What seqlane costs the rest of a program.
import { createReadStream } from 'node:fs';
import { open } from './sequences.mjs';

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
