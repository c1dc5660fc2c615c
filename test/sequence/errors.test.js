import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import {
  FastaParser,
  FastqParser,
  FastxParser,
  FastxppParser,
  ParseError,
  SeqlaneError,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { outcome, temporaryFolder } from '../support/inputs.js';

const folder = temporaryFolder();
const GOOD = '@ok\nAC\n+\nII\n';
const read = (Parser, text, options) => outcome(() => new Parser(Buffer.from(text, 'latin1'), options));

describeBackends('bad input', () => {
  test.each([
    [
      '@a\nACGT\n+\nIII\n@b\nA\n+\nI\n',
      'LENGTH_MISMATCH',
      8,
      'record 2 (a) has 4 bases but 3 quality values',
    ],
    ['@a\nACGT\n+\nIIIII\n', 'LENGTH_MISMATCH', 8, '4 bases but 5'],
    ['@a\nAC\nGT\n+\nII\nI\n\n@b\nA\n+\nI\n', 'LENGTH_MISMATCH', 10, '4 bases but 3'],
    // The short qualities and the whole next record add up to the sequence's length.
    ['@a\nACGTACGT\n+\nIII\n@b\nA\n+\nI\n@c\nA\n+\nI\n', 'LENGTH_MISMATCH', 8, '8 bases but 3'],
    ['@a\nACGT\n+b\nIIII\n', 'TITLE_MISMATCH', 7, 'but has "b"'],
    ['@a\nACGT\n@b\nA\n+\nI\n', 'UNEXPECTED_LINE', 7, "has no '+' line"],
    ['@a\n@b\n+\nII\n', 'UNEXPECTED_LINE', 6, 'has no sequence'],
    ['a\nACGT\n+\nIIII\n', 'UNEXPECTED_LINE', 5, `to start with a FASTQ header ('@'), found "a"`],
    ['@a', 'TRUNCATED', 5, 'before the sequence'],
    ['@a\nACGT\n+\n', 'TRUNCATED', 5, 'before the quality line'],
    ['@a\nACGT\n+\nII', 'TRUNCATED', 5, 'after 2 of its 4'],
    ['@a\nAC1T\n+\nIIII\n', 'INVALID_SEQUENCE', 6, "'1' inside a sequence line, in column 3"],
    ['@a\nACGT\n+\nII\x7fI\n', 'INVALID_QUALITY', 8, 'byte 0x7f among its qualities'],
  ])('FASTQ %j', (text, code, line, cause) => {
    const { records, error } = read(FastqParser, GOOD + text, { validate: /^INVALID|^TITLE/.test(code) });
    const offset =
      (GOOD + text)
        .split('\n')
        .slice(0, line - 1)
        .join('\n').length + 1;
    expect(records.map(({ id }) => id)).toEqual(['ok']);
    expect(error).toMatchObject({ name: 'ParseError', code, line, record: 2, offset });
    expect(error.message).toContain(cause);
  });

  test.each([
    ['>a\nAC\nGT>b\nAC\n', {}, 3, "'>'"],
    ['>a\nAC\0\0\0\n', {}, 2, 'byte 0x00'],
    ['>a\nAC\xa0GT\n', { validate: true }, 2, 'U+00A0'],
    ['>a\n\nAC1\n', { validate: true }, 3, "'1'"],
  ])('FASTA %j', (text, options, line, cause) => {
    const { error } = read(FastaParser, text, options);
    expect(error).toMatchObject({ code: 'INVALID_SEQUENCE', line, message: expect.stringContaining(cause) });
  });

  test.each([
    [FastqParser, '>a\nACGT\n', 'FASTA; use FastaParser'],
    [FastaParser, GOOD, 'FASTQ; use FastqParser'],
    [FastxParser, gzipSync('BAM\x01\0\0\0\0').toString('latin1'), 'a BAM file'],
    [FastqParser, '@HD\tVN:1.6\n@SQ\tSN:a\tLN:4\n', 'a SAM file'],
    [FastxParser, gzipSync(gzipSync(GOOD)).toString('latin1'), 'compressed twice'],
    [FastxParser, '<!DOCTYPE html>\n', 'an HTML'],
    [FastxParser, '@\0r\0e\0a\0d\0\n\0A\0\n\0', 'UTF-16 text without'],
    [FastxParser, '\xff\xfe\0\0>\0\0\0', 'UTF-32'],
    [FastxParser, 'ACGT\n', 'found "ACGT"'],
  ])('a file of the wrong kind %#', (Parser, text, cause) => {
    const { error } = read(Parser, text);
    expect(error).toMatchObject({ code: 'WRONG_FORMAT', line: 1, message: expect.stringContaining(cause) });
  });

  test('zip names the pipe to use', () => {
    expect(read(FastxParser, 'PK\x03\x04abcdefgh').error.message).toMatch(/unzip -p/);
  });

  test("a directory and a missing file are the system's errors", () => {
    expect(() => new FastxParser(folder.root)).toThrow(/is a directory/);
    expect(outcome(() => new FastxParser(folder.path('none.fq'))).error.code).toBe('ENOENT');
  });

  test('an error names its file, and is thrown again by every later step', () => {
    const path = folder.write('bad.fq', `\ufeff${GOOD}oops\n`);
    const parser = new FastqParser(path);
    parser.nextRecord();
    const caught = [() => parser.hasMore(), () => parser.nextView(), () => [...parser]].map((step) => {
      try {
        return step();
      } catch (error) {
        return error;
      }
    });
    expect(new Set(caught).size).toBe(1);
    expect(caught[0]).toBeInstanceOf(ParseError);
    expect(caught[0]).toBeInstanceOf(SeqlaneError);
    expect(caught[0]).toMatchObject({
      path,
      line: 5,
      offset: 15,
      message: expect.stringContaining(`${path}:5: `),
    });
  });

  test('the records before a fault come as a short batch', () => {
    const parser = new FastqParser(Buffer.from(`${GOOD.repeat(5)}oops\n`));
    const { records, error } = outcome(() => parser.batches({ size: 3 }));
    expect([records.map(({ count }) => count), error.line]).toEqual([[3, 2], 21]);
  });

  test("the input's own error comes after the records before it", () => {
    let calls = 0;
    const reader = {
      readInto(target) {
        if (calls++ > 0) throw new Error('disk on fire');
        return Buffer.from(`${GOOD}@cut`).copy(target);
      },
    };
    const { records, error } = outcome(() => new FastqParser(reader));
    expect([records.length, error.message]).toEqual([1, 'disk on fire']);
  });

  test.each([
    ['sanger', '!~', ' '],
    ['illumina-1.8', '!~', '\x7f'],
    ['solexa', ';~', ':'],
    ['illumina-1.3', '@~', '?'],
    ['illumina-1.5', 'B~', 'A'],
  ])('validate holds qualities to %s', (qualityEncoding, good, bad) => {
    const text = `@a\nAC\n+\n${good}\n@b\nAC\n+\n${bad}~\n`;
    const { records, error } = read(FastqParser, text, { validate: true, qualityEncoding });
    expect([records.length, error.code, error.line]).toEqual([1, 'INVALID_QUALITY', 8]);
  });

  test('a header without a tag is an error only to FastxppParser', () => {
    const text = '>`12`a\nAC\n';
    expect(read(FastxppParser, text).error).toMatchObject({ code: 'INVALID_TAG', line: 1 });
    expect(read(FastxParser, text).records[0].id).toBe('`12`a');
  });

  test.each([
    [{ capacity: 0 }, RangeError],
    [{ capacity: 10, maxCapacity: 5 }, RangeError],
    [{ threads: 0.5 }, RangeError],
    [{ capacity: '1' }, TypeError],
    [{ qualityEncoding: 'phred' }, RangeError],
    [{ strategy: 'fast' }, RangeError],
    [{ shard: { index: 2, count: 2 } }, RangeError],
    [{ onProgress: true }, TypeError],
    [null, TypeError],
  ])('the options %j are misuse', (options, kind) => {
    expect(() => new FastxParser(Buffer.from(GOOD), options)).toThrow(kind);
  });

  test.each([[undefined], [3], [{}], [['a.fq']]])('the input %j is misuse', (input) => {
    expect(() => new FastxParser(input)).toThrow(TypeError);
  });
});
