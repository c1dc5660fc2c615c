// What resources.test.js runs, each in a process of its own: `node BUNDLE SCENARIO IMPLEMENTATION`.

import { readdirSync } from 'node:fs';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { compressing } from '../../lib/codec/compress.js';
import { decompressed } from '../../lib/codec/decompress.js';
import { plugInNode } from '../../lib/node/plug-in.js';
import { bgzf, nativeCodecs, sourceOf, zstdFrame } from './support.js';

plugInNode();

const [scenario, implementation] = process.argv.slice(2);
const options = { codecs: implementation === 'native' ? nativeCodecs : undefined, threads: 4, warn() {} };
const target = Buffer.alloc(262_144);
const countThreads = () => readdirSync('/proc/self/task').length;
const megabytes = () => process.memoryUsage.rss() / 2 ** 20;
const zeros = Buffer.alloc(16 * 2 ** 20);

/** Reads `size` bytes, or to the end, and leaves the decoder open. */
function read(stream, format, size, onRead) {
  const decoder = decompressed(sourceOf(stream), format, options);
  for (let total = 0, count; total < size && count !== 0; total += count) {
    count = decoder.read(target, 0, target.length);
    onRead?.(count);
  }
  return decoder;
}

const startThreads = () => read(bgzf(zeros), 'bgzf', 3_000_000);

/** Leaves a writer open, with pieces under way. */
function write(size) {
  const sink = compressing({ write() {}, close() {}, abort() {} }, 'bgzf', options);
  sink.write(zeros.subarray(0, size));
  return sink;
}

async function startWorker() {
  const worker = new Worker(process.argv[1], { argv: [scenario, implementation] });
  await new Promise((resolve) => worker.once('message', resolve));
  return worker;
}

const scenarios = {
  bombs() {
    const streams = [
      ['gzip', Buffer.concat(Array(16).fill(gzipSync(zeros)))],
      ['bgzf', Buffer.concat(Array(16).fill(bgzf(zeros)))],
      ['zstd', zstdFrame(Array(2048).fill([0, 131_072]))],
    ];
    const before = megabytes();
    let total = 0;
    let growth = 0;
    for (const [format, stream] of streams) {
      read(stream, format, Infinity, (count) => {
        total += count;
        growth = Math.max(growth, megabytes() - before);
      });
    }
    return { total, growth };
  },

  manyReaders() {
    const line = Buffer.from('>a\nACGT\n');
    const streams = [
      ['gzip', gzipSync(line)],
      ['bgzf', bgzf(line)],
      ['zstd', zstdFrame([line])],
    ];
    const open = (count) => {
      for (let index = 0; index < count; index++) {
        const [format, stream] = streams[index % 3];
        if (index % 2) read(stream, format, 1).close();
        else read(stream, format, Infinity);
      }
    };
    open(10_000);
    const before = megabytes();
    open(100_000);
    return { growth: megabytes() - before };
  },

  async threads() {
    const before = countThreads();
    // A joined thread can stay listed for a moment.
    const settled = async () => {
      for (let tries = 0; tries < 200 && countThreads() > before; tries++) {
        globalThis.gc();
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
      return countThreads() - before;
    };
    const whileOpen = (decoder) => {
      const count = countThreads() - before;
      decoder.close();
      return count;
    };
    const counts = { small: whileOpen(read(bgzf(zeros.subarray(0, 900_000)), 'bgzf', 899_999)) };
    counts.gzip = whileOpen(read(gzipSync(zeros), 'gzip', 3_000_000));
    await settled();
    counts.bgzf = whileOpen(startThreads());
    counts.closed = await settled();
    startThreads();
    counts.collected = await settled();
    await (await startWorker()).terminate();
    counts.terminated = await settled();
    return counts;
  },

  async sharedPool() {
    const before = countThreads();
    const kept = [write(1_500_000)];
    const counts = { first: countThreads() - before };
    const memory = megabytes();
    while (kept.length < 200) kept.push(write(1_500_000));
    counts.megabytesEach = (megabytes() - memory) / kept.length;
    kept.push(startThreads(), startThreads());
    counts.many = countThreads() - before;
    const worker = await startWorker();
    counts.withWorker = countThreads() - before;
    await worker.terminate();
    for (const each of kept) each.close();
    return counts;
  },

  neverClosed() {
    globalThis.kept = [startThreads(), write(zeros.length)];
    return {};
  },

  exit() {
    globalThis.kept = [startThreads(), write(zeros.length)];
    console.log('{}');
    process.exit(0);
  },
};

if (isMainThread) {
  console.log(JSON.stringify(await scenarios[scenario]()));
} else {
  globalThis.kept = [startThreads(), write(zeros.length)];
  parentPort.on('message', () => {});
  parentPort.postMessage('at work');
}
