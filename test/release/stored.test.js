// stored-dffffa8.json holds files as that release wrote them, the binary ones in base64. It is never made again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FaiParser, FastxParser, FastxppParser, IndexedFasta } from '../../lib/index.js';
import { seqlane } from '../cli/support.js';
import { describeBackends } from '../support/backends.js';
import { temporaryFolder } from '../support/inputs.js';
import { GENOME, READS } from './stored-records.js';

const folder = temporaryFolder();
const stored = JSON.parse(readFileSync(new URL('stored-dffffa8.json', import.meta.url), 'utf8'));
for (const encoding of ['utf8', 'base64']) {
  for (const [name, content] of Object.entries(stored[encoding]))
    folder.write(name, Buffer.from(content, encoding));
}
const strict = { validate: true, onWarning: expect.unreachable };

describeBackends('what dffffa8 stored', (backend) => {
  test.each(['scan', 'strip-newline', 'swar', 'read-once'])(
    'fastxpp of both kinds opens with %s',
    (strategy) => {
      expect([...new FastxppParser(folder.path('reads.fxpp'), { ...strict, strategy })]).toEqual(READS);
      expect([...new FastxppParser(folder.path('genome.fxpp'), { ...strict, strategy })]).toEqual(
        GENOME.slice(1),
      );
    },
  );

  test.each(['native.fa.gz', 'fallback.fa.gz', 'native.fa.zst'])('%s opens whole', (name) => {
    expect([...new FastxParser(folder.path(name), strict)]).toEqual(GENOME);
  });

  test("the fallback's uncompressed zstd opens whole", () => {
    expect([...new FastxParser(folder.path('fallback.fq.zst'), strict)]).toEqual(READS);
  });

  test('the .fai and the .gzi are used as they are', () => {
    const path = folder.path('native.fa.gz');
    const before = ['fai', 'gzi'].map((extension) => readFileSync(`${path}.${extension}`));
    const fasta = new IndexedFasta(path, strict);
    expect([...fasta.entries.values()]).toEqual([...new FaiParser(`${path}.fai`)]);
    for (const { id, sequence } of GENOME) expect(fasta.fetch(id)).toBe(sequence);
    expect(fasta.fetch('long', 64000, 66000)).toBe(GENOME[0].sequence.slice(64000, 66000));
    fasta.close();
    expect(['fai', 'gzi'].map((extension) => readFileSync(`${path}.${extension}`))).toEqual(before);
  });

  test('the index of fastxpp fetches by the names that it has', () => {
    const fasta = new IndexedFasta(folder.path('genome.fxpp'), strict);
    const names = Array.from(new FaiParser(folder.path('genome.fxpp.fai')), ({ name }) => name);
    expect(names.map((name) => fasta.fetch(name))).toEqual(GENOME.slice(1).map(({ sequence }) => sequence));
    fasta.close();
  });

  test("the shards' JSON merges into the figures that it gave", () => {
    const merged = seqlane(['stats', '--json', '--merge', 'part1.json', 'part0.json'], {
      backend,
      cwd: folder.root,
    });
    expect(merged.stderr).toBe('');
    expect(JSON.parse(merged.stdout)).toMatchObject(JSON.parse(stored.utf8['whole.json']));
  });
});
