// Indexed FASTA.
import { rmSync } from 'node:fs';
import { backendInfo, IndexedFasta } from 'seqlane';

/** Loads the addon, which is part of start-up, and removes the index that the last run made. */
export function prepare([path]) {
  backendInfo();
  rmSync(`${path}.fai`, { force: true });
}

export function firstFetch([path]) {
  const fasta = new IndexedFasta(path);
  const fetched = fasta.fetch('chr13', 1000, 1100).length;
  const entries = [...fasta.entries.values()];
  fasta.close();
  return { fetched, records: entries.length, bases: entries.reduce((sum, { length }) => sum + length, 0) };
}
