// Runs the job in a worker, while the main thread holds the addon too, after another worker has let it go.
import { once } from 'node:events';
import { isMainThread, Worker } from 'node:worker_threads';
import { backendInfo } from 'seqlane';

backendInfo();
if (isMainThread) {
  for (const script of ['workers.mjs', 'job.mjs']) {
    await once(new Worker(new URL(script, import.meta.url)), 'exit');
  }
}
