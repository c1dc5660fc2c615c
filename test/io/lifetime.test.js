import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { describeBackends } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { LIBRARY, runProgram } from '../support/processes.js';
import { makeReads, render } from '../support/sequences.js';

const folder = temporaryFolder();
const ONE = '@a\nAC\n+\nII\n';
// Large enough that threads start.
const large = Buffer.concat(Array(16).fill(render(makeReads(5000, 100), 'fastq')));
const paths = JSON.stringify([
  folder.write('large.fq', large),
  folder.write('large.gz', gzipSync(large, { level: 1 })),
]);

// These count descriptors and threads in /proc.
describe.skipIf(process.platform !== 'linux')('nothing is left behind', () =>
  describeBackends('by a reader', (backend) => {
    test('that ends, fails, is left or is forgotten while its threads run', async () => {
      const source = `
        await fs.promises.stat('.');
        const before = held();
        const differences = () => print(held().map((count, index) => count - before[index]));
        const advance = (parser) => { for (let count = 0; count < 40000; count++) parser.nextView(); return parser; };
        for (const path of ${paths}) {
          const open = (options) => new seqlane.FastqParser(path, { threads: 3, ...options });
          const running = advance(open());
          print(held()[1] > before[1]);
          for (const _ of running) break;
          differences();
          for (const _ of open().views());
          differences();
          for await (const _ of advance(open())) break;
          differences();
          try { for (const _ of open({ onProgress: ({ bytesRead, totalBytes }) => { if (bytesRead > totalBytes / 2) throw 1; } })); } catch {}
          differences();
          advance(open());
          for (let turn = 0; turn < 5; turn++) { gc(); await pause(20); }
          differences();
        }`;
      const each = [backend === 'native', ...Array(5).fill([0, 0])];
      const printed = await runProgram(source, { backend });
      // An addon without codecs starts no thread for gzip.
      expect(printed).toEqual([...each, ...each.with(0, printed[6] && each[0])]);
    });

    test('in a worker that is terminated', async () => {
      const worker = `
        const { parentPort, workerData } = process.getBuiltinModule('node:worker_threads');
        import(${JSON.stringify(LIBRARY)}).then(({ FastqParser }) => {
          let count = 0;
          for (const _ of new FastqParser(workerData, { threads: 3 }).views()) {
            if (++count === 40000) { parentPort.postMessage(0); for (;;); }
          }
        });`;
      const source = `
        const { Worker } = await import('node:worker_threads');
        const counts = [];
        for (const workerData of [...${paths}, ...${paths}]) {
          const worker = new Worker(${JSON.stringify(worker)}, { eval: true, workerData, execArgv: [] });
          await new Promise((resolve) => worker.once('message', resolve));
          await worker.terminate();
          counts.push(String(held()));
        }
        print(new Set(counts).size);`;
      expect(await runProgram(source, { backend })).toEqual([1]);
    });

    const INPUTS = {
      stdin: 'process.stdin',
      'descriptor 0': 'new seqlane.FileReader(0)',
      '/dev/stdin': "'/dev/stdin'",
      fifo: 'fifo',
    };
    const ENDINGS = {
      break: 'await iterator.return();',
      exit: 'iterator.next(); await pause(20); process.exit(0);',
      abort: 'setTimeout(() => controller.abort(), 20); await iterator.next().catch(() => {});',
      forgetting: '',
    };
    test.each(Object.keys(INPUTS))('on a silent %s', async (input) => {
      for (const [name, ending] of Object.entries(ENDINGS)) {
        const fifo = folder.path(`${backend}-${input.length}-${name}`);
        execFileSync('mkfifo', [fifo]);
        const source = `
          const fifo = ${JSON.stringify(fifo)};
          fs.writeSync(fs.openSync(fifo, 'r+'), ${JSON.stringify(ONE)});
          const controller = new AbortController();
          const iterator = new seqlane.FastqParser(${INPUTS[input]}, { signal: controller.signal })[Symbol.asyncIterator]();
          print((await iterator.next()).value.id);
          ${ending}`;
        expect(await runProgram(source, { backend, input: ONE })).toEqual(['a']);
      }
    });

    test('among 100,000 that are closed or ended', async () => {
      const small = JSON.stringify([
        folder.write('small.fq', ONE + ONE),
        folder.write('small.gz', gzipSync(ONE + ONE)),
      ]);
      const source = `
        const { signal } = new AbortController();
        const run = (count) => {
          for (let index = 0; index < count; index++) {
            const parser = new seqlane.FastxParser(${small}[index % 10 === 0 ? 1 : 0], { signal });
            if (index % 3 === 0) { parser.nextView(); parser.close(); } else for (const _ of parser);
          }
        };
        const measure = async () => { gc(); await pause(20); gc(); const { heapUsed, external } = process.memoryUsage(); return [...held(), heapUsed + external]; };
        run(2000);
        const before = await measure();
        run(100000);
        const after = await measure();
        print([after[0] - before[0], after[1] - before[1], after[2] - before[2] < 2e6, process.resourceUsage().maxRSS < 300_000]);`;
      expect(await runProgram(source, { backend })).toEqual([[0, 0, true, true]]);
    });
  }),
);
