import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FastaParser, FastqParser, FastxParser, PairedParser } from '../../lib/index.js';
import { describeLayers, LAYERS } from '../support/backends.js';
import { asyncOutcome, cutStream, HAS_SHARED, outcome, SHARED, sharedIndex } from '../support/inputs.js';

const PARSERS = { fastq: FastqParser, fasta: FastaParser };
const CAUSES = {
  'fastq-cut-after-sequence.fq': /truncated: the file ends before the '\+' and quality lines/,
  'fastq-quality-shorter-than-sequence.fq': /:8: record 2 \(short2\) has 20 bases but 16 quality values$/,
  'fasta-header-glued-to-sequence.fa': /'>' inside a sequence line/,
  'bgzf-truncated-mid-block.fq.gz': /truncated gzip\/BGZF block/,
  'pairs-second-file-shorter_1.fq': /different numbers of reads: the second file ended first/,
};
const quiet = { onWarning() {} };

function checkCase({ file, expect: expected }, { records, error }) {
  if (expected.records) return expect({ records, error }).toMatchObject({ ...expected, error: undefined });
  expect(error).toMatchObject({ name: 'ParseError', message: expect.stringMatching(CAUSES[file]) });
  if (expected.line) expect(error.line).toBe(expected.line);
}

function checkSpecimen(specimen, { records, error }) {
  if (specimen.refused) return expect(error?.name).toBe('ParseError');
  expect(error).toBeUndefined();
  const rows = records.map(({ id, sequence, quality }) =>
    [id, sequence, quality].filter((field) => field !== undefined),
  );
  const hash = createHash('sha256').update(rows.map((row) => `${row.join('\t')}\n`).join(''));
  expect([records.length, hash.digest('hex')]).toEqual([specimen.records, specimen.sha256]);
}

let layers = 0;

describeLayers('public files', () => {
  const share = layers++;
  if (!HAS_SHARED) test.skip('there is no ../shared');

  for (const entry of sharedIndex('cases/cases.json')) {
    const path = join(SHARED, 'cases', entry.file);
    if (entry.format === 'pairs') {
      test(entry.file, async () => {
        const paths = [path, join(SHARED, 'cases', entry.mate)];
        const streams = paths.map((each, index) => cutStream(readFileSync(each), index));
        for (const result of [
          outcome(() => new PairedParser(paths)),
          await asyncOutcome(() => new PairedParser(streams)),
        ]) {
          checkCase(entry, {
            ...result,
            records: result.records.map(({ first, second }) => [first.id, second.id]),
          });
        }
      });
    } else if (PARSERS[entry.format]) {
      test(entry.file, async () => {
        for (const Parser of [PARSERS[entry.format], FastxParser]) {
          // What depends on the capacity is the same code on every layer, so they share the capacities out.
          for (let capacity = 1 + share; capacity < 80; capacity += LAYERS.length) {
            checkCase(
              entry,
              outcome(() => new Parser(path, { capacity, ...quiet })),
            );
          }
          checkCase(entry, await asyncOutcome(() => new Parser(path, quiet)));
          checkCase(entry, await asyncOutcome(() => new Parser(cutStream(readFileSync(path), 1, 9), quiet)));
        }
      });
    }
  }

  for (const { file, format, expect: expected } of sharedIndex('ordinary/cases.json')) {
    if (!/^(fast[aq]|tar)-/.test(file)) continue;
    test(file, () => {
      for (const [Parser, capacity] of [[PARSERS[format], 1], [PARSERS[format]], [FastxParser]]) {
        const { records, error } = outcome(
          () => new Parser(join(SHARED, 'ordinary', file), { capacity, ...quiet }),
        );
        if (expected.records) expect({ records, error }).toMatchObject({ ...expected, error: undefined });
        else
          expect(error).toMatchObject({
            line: expected.line ?? 1,
            message: expect.stringMatching(new RegExp(`: .*(${expected.mentions})`, 'i')),
          });
      }
    });
  }

  for (const specimen of sharedIndex('specimens/expected.json').filter(({ format }) => PARSERS[format])) {
    test(specimen.file, async () => {
      const path = join(SHARED, 'specimens', specimen.file);
      const Parser = PARSERS[specimen.format];
      const validate = specimen.refused === true;
      for (const capacity of [1, 7, 100, undefined]) {
        checkSpecimen(
          specimen,
          outcome(() => new Parser(path, { capacity, validate, ...quiet })),
        );
      }
      checkSpecimen(
        specimen,
        await asyncOutcome(() => new FastxParser(cutStream(readFileSync(path), 2), { validate, ...quiet })),
      );
    });
  }
});
