// Runs the job in two workers, one after the other, while the main thread holds the addon too.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { backendInfo } from 'seqlane';

backendInfo();
const job = new URL('job.mjs', import.meta.url);
await once(new Worker(job, { stdout: true }), 'exit');
await once(new Worker(job), 'exit');
