// The work on one shard. Every record belongs to exactly one, so the results add up.
import { FastxParser } from 'seqlane';

const IS_GC = new Uint8Array(256);
for (const byte of Buffer.from('GCgc')) IS_GC[byte] = 1;

export default function countShard({ path, shard }) {
  const counts = { reads: 0, bases: 0, gc: 0 };
  // The pool already has a worker on each core.
  for (const { sequenceBytes } of new FastxParser(path, { shard, threads: 1 }).views()) {
    counts.reads++;
    counts.bases += sequenceBytes.length;
    for (let index = 0; index < sequenceBytes.length; index++) counts.gc += IS_GC[sequenceBytes[index]];
  }
  return counts;
}
