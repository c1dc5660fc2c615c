import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FastaParser, FastxParser, FastxppParser, FastxppWriter } from '../../lib/index.js';
import { tagFor } from '../../lib/writer/encoding/tagging.js';
import { BACKENDS, describeBackends, withBackend } from '../support/backends.js';
import { outcome } from '../support/inputs.js';
import { read, STRATEGIES, written } from '../writer/support.js';
import { withOneDigitChanged } from './support.js';

const text = (records, options) => written(FastxppWriter, records, options).toString();

describeBackends('the fastxpp format', () => {
  it('has the tags of its specification', () => {
    const protein = read('sp|X1|DEMO', 'MKVLAAGIVGLLSAQPSLAQDEKTW', undefined, 'a protein');
    expect(text([protein, read('short', 'MKVLAAG'), read('empty', '')], { lineWidth: 10 })).toBe(
      '>`0000000250000003011`sp|X1|DEMO a protein\nMKVLAAGIVG\nLLSAQPSLAQ\nDEKTW\n' +
        '>`0000000070000001008`short\nMKVLAAG\n>`0000000000000000001`empty\n',
    );
    const reads = [0, 998, 999].map((length) => read('r', 'A'.repeat(length), 'I'.repeat(length)));
    expect(text(reads).match(/^@.*/gm)).toEqual([
      '@`0000000000000001001`r',
      '@`0000009980000001999`r',
      '@`0000009990000001000`r',
    ]);
  });

  it('widens the lines of a record that would have too many', () => {
    const sequence = Buffer.alloc(10_000_000, 'ACG');
    const bytes = written(FastxppWriter, [{ id: 'chr', sequence }], { lineWidth: 1 });
    expect(bytes.toString('latin1', 0, 32)).toBe('>`0100000005000000003`chr\nAC\nGA\n');
    expect(sequence.equals(new FastxppParser(bytes).nextView().sequenceBytes)).toBe(true);
  });

  it('holds either FASTA or FASTQ', () => {
    const [plain, scored] = [read('a', 'A'), read('b', 'A', 'I')];
    expect(() => text([scored, plain])).toThrow(expect.objectContaining({ code: 'MISSING_QUALITY' }));
    expect(() => text([plain, scored])).toThrow(expect.objectContaining({ code: 'UNEXPECTED_QUALITY' }));
    expect(text([scored, plain], { qualities: false })).toBe(text([read('b', 'A'), plain]));
  });

  it.each(STRATEGIES)('reads CRLF, and a header that looks like a tag, by %s', (strategy) => {
    const records = [read('`0000000010000001002`a', 'ACGTA'), read('b', '')];
    const input = Buffer.from(text(records, { lineWidth: 2 }).replaceAll('\n', '\r\n'));
    expect([...new FastxppParser(input, { strategy })]).toEqual(records);
  });

  it('may have a line of spaces after a sequence', () => {
    const input = Buffer.from('>`0000000020000001003`a\nAC\n  \n');
    expect([...new FastxppParser(input)]).toEqual([read('a', 'AC')]);
  });

  it('is told by content, and is header text to FastaParser', () => {
    const tagged = Buffer.from(text([read('a', 'AC')]));
    const untagged = Buffer.from('>`a\nAC\n');
    expect([tagged, untagged].map((input) => new FastxParser(input).format)).toEqual(['fastxpp', 'fasta']);
    expect(new FastaParser(tagged).nextRecord().id).toBe('`0000000020000001003`a');
    expect(() => [...new FastxppParser(untagged)]).toThrow('seqlane convert --retag');
  });
});

describe('tags', () => {
  it('hold up to 999,999,999 letters', () => {
    expect(tagFor(999_999_999, false, 60)).toEqual({
      length: 999_999_999,
      lines: 9_900_991,
      bytesPerLine: 102,
    });
    expect(() => tagFor(1e9, false, 60)).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
  });

  function checkEveryChange(strategy, lengths, lineWidth, hasQuality) {
    const records = lengths.map((length, index) =>
      read(`r${index}`, ''.padEnd(length, 'ACGTTGA'), hasQuality ? 'I'.repeat(length) : undefined),
    );
    let errors = 0;
    for (const input of withOneDigitChanged(written(FastxppWriter, records, { lineWidth }))) {
      const [result, ...others] = BACKENDS.map((name) =>
        withBackend(name, () => outcome(() => new FastxppParser(input, { strategy, capacity: 2048 }))),
      );
      for (const other of others) deepStrictEqual(other, result);
      deepStrictEqual(result.records, records.slice(0, result.error && result.error.record - 1));
      if (!result.error) continue;
      expect(result.error.message).toContain('--retag');
      errors++;
    }
    expect(errors > 0).toBe(strategy !== 'scan');
  }

  it.each(STRATEGIES)('with any one digit changed give %s an error or the right records', (strategy) => {
    checkEveryChange(strategy, [1, 4, 0, 2], 60, false);
    const lengths = fc.array(fc.integer({ min: 0, max: 130 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(lengths, fc.integer({ min: 1, max: 70 }), fc.boolean(), (...drawn) =>
      checkEveryChange(strategy, ...drawn),
    );
    fc.assert(property, { seed: 5, numRuns: 4 });
  });

  it.each(STRATEGIES.slice(1))('that agree with themselves cannot make %s swallow a record', (strategy) => {
    const input = Buffer.from(
      '>`0000000290000001030`a\nAC\n>`0000000020000001003`b\nGT\n>`0000000000000000001`c\n',
    );
    for (const name of BACKENDS) {
      const result = withBackend(name, () => outcome(() => new FastxppParser(input, { strategy })));
      expect(result).toMatchObject({ records: [], error: { code: 'INVALID_TAG', line: 1 } });
    }
  });
});
