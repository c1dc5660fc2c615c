import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BedParser, DelimitedReader, Gff3Parser, GtfParser } from '../../lib/index.js';
import { describeLayers } from '../support/backends.js';
import { asyncOutcome, cutStream, HAS_SHARED, outcome, SHARED, sharedIndex } from '../support/inputs.js';

const READERS = { bed: BedParser, gff3: Gff3Parser, gtf: GtfParser, tsv: DelimitedReader };
const KEYS = { bed: ['chrom', 'start', 'end'], gff3: ['type', 'start', 'end'] };

async function outcomes(format, path) {
  const open = (input, capacity) => new READERS[format](input, { capacity, onWarning() {} }).records();
  return [
    ...[1, 7, 100, undefined].map((capacity) => outcome(() => open(path, capacity))),
    await asyncOutcome(() => open(path)),
    await asyncOutcome(() => open(cutStream(readFileSync(path), 3))),
  ];
}

describeLayers('public tables', () => {
  if (!HAS_SHARED) test.skip('there is no ../shared');

  for (const { file, format, expect: expected } of sharedIndex('cases/cases.json')) {
    if (!READERS[format]) continue;
    test(file, async () => {
      for (const { records, error } of await outcomes(format, join(SHARED, 'cases', file))) {
        if (expected.error) {
          expect(error).toMatchObject({ name: 'ParseError', line: expected.line });
          expect(error.message).toMatch(/end is not an integer.*scientific notation/);
          continue;
        }
        expect(error).toBeUndefined();
        expect(records.map((record) => record.toArray?.() ?? record)).toMatchObject(expected.records);
        expect(records.map((record) => record.attributes)).toEqual(
          expected.records.map((record) => record.attributes),
        );
      }
    });
  }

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
