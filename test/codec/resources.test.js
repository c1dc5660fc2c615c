import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { nativeCodecs } from './support.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
// As deep in the project as dist/ is, so that the loader finds the addon.
const bundle = pathOf('../../build/codec-scenarios.mjs');

beforeAll(() =>
  build({
    entryPoints: [pathOf('resources.scenarios.js')],
    outfile: bundle,
    bundle: true,
    format: 'esm',
    platform: 'node',
  }),
);
afterAll(() => rmSync(bundle, { force: true }));

async function run(...scenario) {
  const { stdout } = await promisify(execFile)(process.execPath, ['--expose-gc', bundle, ...scenario], {
    timeout: 100_000,
  });
  return JSON.parse(stdout);
}

describe.each(nativeCodecs ? ['fallback', 'native'] : ['fallback'])(
  '%s',
  { timeout: 120_000 },
  (implementation) => {
    test('reads 256 MiB bombs of each format in little memory', async () => {
      const { total, growth } = await run('bombs', implementation);
      expect(total).toBe(3 * 2 ** 28);
      expect(growth).toBeLessThan(100);
    });
  },
);

describe.skipIf(!nativeCodecs)('native', { timeout: 120_000 }, () => {
  test('100,000 decoders in one synchronous loop, closed or ended, leave no memory behind', async () => {
    expect((await run('manyReaders', 'native')).growth).toBeLessThan(25);
  });

  test.skipIf(process.platform !== 'linux')('starts only threads that have work, and ends them', async () => {
    expect(await run('threads', 'native')).toEqual({
      small: 0,
      gzip: 3,
      bgzf: 3,
      closed: 0,
      collected: 0,
      terminated: 0,
    });
  });

  test.skipIf(process.platform !== 'linux')(
    'more readers, writers and workers add no thread to the pool',
    async () => {
      const { megabytesEach, ...counts } = await run('sharedPool', 'native');
      // The worker is a thread itself.
      expect(counts).toEqual({ first: 3, many: 3, withWorker: 4 });
      expect(megabytesEach).toBeLessThan(0.4);
    },
  );

  test('the addon may be unloaded with a worker that is terminated at work', async () => {
    const script = `
      for (let round = 0; round < 2; round++) {
        const { Worker } = await import('node:worker_threads');
        const worker = new Worker(${JSON.stringify(bundle)}, { argv: ['', 'native'], execArgv: [] });
        await new Promise((resolve) => worker.once('message', resolve));
        await worker.terminate();
      }
      console.log('ended');`;
    const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
    expect(stdout).toBe('ended\n');
  });

  test.each(['neverClosed', 'exit'])('lets the process end: %s', async (scenario) => {
    expect(await run(scenario, 'native')).toEqual({});
  });
});
