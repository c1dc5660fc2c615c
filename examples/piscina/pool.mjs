// Counts the reads and bases of one plain or BGZF file on every core.
// Usage: node pool.mjs FILE [SHARDS]        Needs: npm install seqlane piscina
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';

// With more shards than cores, a worker that is done early takes another.
const [path, shards = 4 * availableParallelism()] = process.argv.slice(2);
const count = Number(shards);
if (!path || !Number.isInteger(count) || count < 1) {
  console.error('Usage: node pool.mjs FILE [SHARDS]');
  process.exit(2);
}

const pool = new Piscina({
  filename: new URL('./worker.mjs', import.meta.url).href,
  maxThreads: availableParallelism(),
});
try {
  const parts = await Promise.all(
    Array.from({ length: count }, (_, index) => pool.run({ path, shard: { index, count } })),
  );
  const total = (name) => parts.reduce((sum, part) => sum + part[name], 0);
  console.log(JSON.stringify({ reads: total('reads'), bases: total('bases'), gc: total('gc') }));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  // `destroy()` would throw on the results that are still under way.
  await pool.close({ force: true });
}
