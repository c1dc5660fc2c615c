// Compressed files as people have them, through the parsers.
import { join } from 'node:path';
import { FastaParser, FastqParser, ParseError } from 'seqlane';
import { expect, test } from 'vitest';
import { describeBackends } from '../support/backends.js';
import { asyncOutcome, outcome, SHARED, sharedIndex } from '../support/inputs.js';

const PARSERS = { fasta: FastaParser, fastq: FastqParser };
const cases = sharedIndex('ordinary/cases.json').filter(({ file }) => /\.(?:gz|bz2|xz)$/.test(file));

describeBackends('ordinary compressed files', () => {
  if (cases.length === 0) test.skip('the shared files are absent');

  test.each(cases)('$file', async ({ file, format, expect: expected }) => {
    const open = () => new PARSERS[format](join(SHARED, 'ordinary', file), { onWarning() {} });
    const { records, error } = outcome(open);
    expect(await asyncOutcome(open)).toEqual({ records, error });
    if (expected.error) {
      expect(error.name).toBe(ParseError.name);
      expect(error.message.split(file)[1]).toMatch(new RegExp(expected.mentions, 'i'));
    } else {
      expect(error).toBeUndefined();
      expect(records).toMatchObject(expected.records);
    }
  });
});
