import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BedParser, DelimitedReader, FeatureParser, Gff3Parser, GtfParser } from '../../lib/index.js';
import { describeBackends, describeLayers } from '../support/backends.js';
import { asyncOutcome, cutStream, HAS_SHARED, outcome, SHARED, sharedIndex } from '../support/inputs.js';

const READERS = {
  bed: BedParser,
  gff3: Gff3Parser,
  gtf: GtfParser,
  tsv: DelimitedReader,
  feature: FeatureParser,
};
const KEYS = { bed: ['chrom', 'start', 'end'], gff3: ['type', 'start', 'end'] };

async function outcomes(format, path, options) {
  const open = (input, capacity) =>
    new READERS[format](input, { capacity, onWarning() {}, ...options }).records();
  return [
    ...[1, undefined].map((capacity) => outcome(() => open(path, capacity))),
    await asyncOutcome(() => open(path)),
    await asyncOutcome(() => open(cutStream(readFileSync(path), 3, statSync(path).size > 5000 ? 5000 : 97))),
  ];
}

describeBackends('public tables', () => {
  if (!HAS_SHARED) test.skip('there is no ../shared');

  for (const { file, format, records: count, sha256 } of sharedIndex('specimens/expected.json')) {
    if (!READERS[format]) continue;
    test(file, async () => {
      for (const { records, error } of await outcomes(format, join(SHARED, 'specimens', file))) {
        expect(error).toBeUndefined();
        const text = records
          .map((record) => `${KEYS[format].map((key) => record[key]).join('\t')}\n`)
          .join('');
        expect([records.length, createHash('sha256').update(text).digest('hex')]).toEqual([count, sha256]);
        if (format === 'bed') expect(records.flatMap((record) => record.extra)).toEqual([]);
      }
    });
  }
});

describeLayers('tables as people have them', () => {
  if (!HAS_SHARED) test.skip('there is no ../shared');

  for (const folder of ['cases', 'ordinary']) {
    for (const { file, format, options, expect: expected } of sharedIndex(`${folder}/cases.json`)) {
      if (!READERS[format]) continue;
      test(file, async () => {
        const warnings = [];
        const onWarning = ({ message }) => warnings.push(message);
        const results = await outcomes(format, join(SHARED, folder, file), { ...options, onWarning });
        for (const { records, error } of results) {
          if (expected.error) {
            expect(error).toMatchObject({ name: 'ParseError', line: expected.line ?? 1 });
            const reason = error.message.slice(error.message.indexOf(': '));
            expect(reason).toMatch(new RegExp(expected.mentions ?? 'scientific notation', 'i'));
            continue;
          }
          expect(error).toBeUndefined();
          expect(records.map((record) => record.toArray?.() ?? record)).toMatchObject(expected.records);
          for (const [index, { attributes }] of expected.records.entries())
            if (attributes) expect(records[index].attributes).toEqual(attributes);
        }
        if (expected.warns)
          expect(warnings).toEqual(results.map(() => expect.stringMatching(expected.warns)));
      });
    }
  }

  test.skipIf(!HAS_SHARED)('table-na.tsv', () => {
    const reader = new DelimitedReader(join(SHARED, 'ordinary/table-na.tsv'), { hasHeader: true });
    expect([...reader.records()].map((row) => row.getFloat('padj'))).toEqual([0.004, Number.NaN, 1e-12]);
  });

  test.skipIf(!HAS_SHARED)('gff3-two-joined-with-sequences.gff3', async () => {
    for (const result of await outcomes('gff3', join(SHARED, 'ordinary/gff3-two-joined-with-sequences.gff3')))
      expect(result).toMatchObject({
        records: [{ seqid: 'c1' }],
        error: { code: 'UNEXPECTED_LINE', line: 7 },
      });
  });
});
