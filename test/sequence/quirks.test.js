import { spawnSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { currentBackend } from '../../lib/backend/loader.js';
import { FastaParser, FastqParser, FastxParser } from '../../lib/index.js';
import { readsBackWrapped } from '../../lib/sequence/wrapping.js';
import { describeBackends } from '../support/backends.js';
import { outcome, seededRandom, shortReader, temporaryFolder } from '../support/inputs.js';
import { render } from '../support/sequences.js';

const folder = temporaryFolder();
const MARK = '\ufeff';
const LINE = 'ACGT'.repeat(15);

/** What a text gives, which must be the same however it is cut up. */
function read(Parser, text, options) {
  const bytes = Buffer.from(text);
  const [first, ...others] = [
    [Parser, bytes, undefined],
    [Parser, bytes, 1],
    [FastxParser, shortReader(bytes, 3), 7],
  ].map(([Chosen, input, capacity]) => {
    const warnings = [];
    const onWarning = ({ code, message }) => warnings.push(`${code} ${/line (\d+)/.exec(message)[1]}`);
    const { records, error } = outcome(() => new Chosen(input, { ...options, capacity, onWarning }));
    return { records: records.map(({ id, sequence }) => `${id}=${sequence}`).join(' '), error, warnings };
  });
  expect(others[0]).toEqual(first);
  if (first.error?.code !== 'WRONG_FORMAT') expect(others[1]).toEqual(first);
  return first;
}

describeBackends('files as people have them', () => {
  test.each([
    [FastaParser, '> a b\nAC\n>\t é\tx\nG\n>  \nT\n'],
    [FastaParser, '> a b\nAC\n>\t e\tx\nG\n>  \nT\n'],
    [FastqParser, '@ a b\nAC\n+\nII\n@\t e\tx\nG\n+\nI\n@  \nT\n+\nI\n'],
  ])('white space before an id is skipped, and stays in the header %#', (Parser, text) => {
    const second = text.includes('é') ? 'é' : 'e';
    const expected = [
      { header: ' a b', id: 'a', description: 'b' },
      { header: `\t ${second}\tx`, id: second, description: 'x' },
      { header: '  ', id: '', description: '' },
    ];
    const open = () => new Parser(Buffer.from(text));
    expect([...open()]).toMatchObject(expected);
    expect(
      Array.from(open().views(), ({ header, id, description }) => ({ header, id, description })),
    ).toEqual(expected);
    expect(Buffer.from([...open().batches()][0].ids.bytes).toString()).toBe(`a${second}`);
  });

  test.each([
    ['#1\t2\n>a\nAC\n', 'a=AC', 'COMMENT_LINE 1'],
    ['>a\nACGT\n# twice\n>b\nTT\n#again', 'a=ACGT b=TT', 'COMMENT_LINE 3'],
    ['>a\nACGTACGT\n#note\n>b\nTT\n', 'a=ACGTACGT b=TT', 'COMMENT_LINE 3'],
    ['>a\n#note\nACGT\n  # more\n#\nAC\n', 'a=ACGTAC', 'COMMENT_LINE 2'],
    [`>a\n${LINE}\n#note\n`, `a=${LINE}`, 'COMMENT_LINE 3'],
    ['>a\r\nAC\r\n#>old\r\n#GG\r\n', 'a=AC', 'COMMENT_LINE 3'],
    [
      `>a\nAC\n${MARK}>b\nG\n${MARK}# note\n>c\nT\n${MARK}`,
      'a=AC b=G c=T',
      'STRAY_CHARACTER 3,COMMENT_LINE 5',
    ],
    ['>a\nAC\n\0>b\nG\n\0', 'a=AC b=G', 'STRAY_CHARACTER 3'],
    ['>a\nAC\u00a0GT\u202fA\u00a0\n', 'a=ACGTA', 'STRAY_CHARACTER 2'],
    [Buffer.from('>a\nAC\xa0GT\n', 'latin1'), 'a=ACGT', 'STRAY_CHARACTER 2'],
    [`@a\nAC\n+\nII\n${MARK}@b\nG\n+\nI\n`, 'a=AC b=G', 'STRAY_CHARACTER 5'],
    [`@a\nA\nC\n+\nI\nI\n${MARK}@b\nG\n+\nI\n`, 'a=AC b=G', 'STRAY_CHARACTER 7'],
    ['@a\nAC\u00a0\n+\nII\u00a0\n', 'a=AC', 'STRAY_CHARACTER 2'],
    ['@a\nAC\n+x\nII\n@b\nG\n+y\nI\n', 'a=AC b=G', 'TITLE_MISMATCH 3'],
    ['# run 7\n@a\nAC\n+\nII\n', 'a=AC', 'COMMENT_LINE 1'],
  ])('%j is read with one warning of each kind, and refused by validate', (text, records, warnings) => {
    const Parser = text.includes('@') ? FastqParser : FastaParser;
    expect(read(Parser, text)).toEqual({ records, warnings: warnings.split(',') });
    expect(read(Parser, text, { validate: true }).error.name).toBe('ParseError');
  });

  test.each([
    ['>a\nACGT\n@r1\nGGCC\n+\nFFFF\n', 3, 'FASTQ record'],
    ['>a\nAC\n@r1\nGGCC\n+r1\n>FFF\n', 3, 'FASTQ record'],
    ['>a\nACGT\n@r1 cut\nGG', 3, 'FASTQ record'],
    ['>a\n40 40 38\n', 2, '.qual'],
    [`>a\n-1 ${'9 '.repeat(200)}\n`, 2, '.qual'],
    ['>a\nAC\n\0\0>b\nG\n', 3, 'byte 0x00'],
    ['>a\nAC\n\0GT\n', 3, 'byte 0x00'],
    ['>a\nAC\n\0\0', 3, 'byte 0x00'],
    ['>a\nAC–T\n', 2, "'–' (U+2013)"],
    [Buffer.from('>a\nAC\x96T\n', 'latin1'), 2, "'–' (U+2013)"],
    ['>a\nAC\u200bT\n', 2, 'the character U+200B'],
    ['##gff-version 3\n>a\nAC\n', 1, 'GFF'],
    ['##fileformat=VCFv4.2\n', 1, 'VCF'],
  ])('%j is refused', (text, line, cause) => {
    expect(read(FastaParser, text).error).toMatchObject({ line, message: expect.stringContaining(cause) });
  });

  test('titles that differ stop the scanner only once', () => {
    const scanFastq = vi.spyOn(currentBackend().kernels, 'scanFastq');
    const records = [...new FastqParser(Buffer.from('@a\nAC\n+b\nII\n'.repeat(50)), { onWarning() {} })];
    const scanned = scanFastq.mock.results.reduce((sum, { value }) => sum + value, 0);
    scanFastq.mockRestore();
    expect([records.length, scanned]).toEqual([50, 49]);
  });

  test('a character that upsets the lengths of a read is named', () => {
    expect(read(FastqParser, '@a\nA–T\n+\nIII\n').error.message).toContain("'–' (U+2013)");
  });

  test.skipIf(spawnSync('tar', ['--version']).error).each(['r', '@r.fq', 'long'.repeat(20)])(
    'a tar archive of %s is named',
    (name) => {
      folder.write(name, '@a\nAC\n+\nII\n');
      const { stdout } = spawnSync('tar', ['-cf', '-', '-C', folder.root, name.replace(/^@/, './@')]);
      expect(read(FastqParser, stdout).error.message).toContain('a tar archive; unpack');
    },
  );

  test.each([
    [`${LINE}#${LINE}`, 60],
    [`${LINE}#`, 60],
    [`#${LINE}`, 60],
    ['#ACGT', 0],
    ['ACGT#ACGTT', 4],
    ['MKV#LAA+', 60],
    [`${LINE}@${LINE.slice(1)}${LINE}+${LINE}`, 60],
    ['@AC', 60],
    ['0123012301', 4],
    ['40', 60],
  ])('a sequence %j that was wrapped at %i keeps all its characters', (sequence, width) => {
    const text = render([{ header: 'a', sequence }], 'fasta', { width });
    expect(read(FastaParser, text).records).toBe(`a=${sequence}`);
  });

  test('a tag settles what its lines are, and otherwise a writer can tell beforehand', () => {
    const random = seededRandom(3);
    const verdicts = new Set();
    for (let round = 0; round < 150; round++) {
      const sequence = Array.from({ length: 1 + random(12) }, () => 'ACan#@+1'[random(8)]).join('');
      const [records, width] = [[{ header: 'a', sequence }], random(5)];
      const readsBack = read(FastaParser, render(records, 'fasta', { width })).records === `a=${sequence}`;
      expect(readsBackWrapped(sequence, width), `${sequence} at ${width}`).toBe(readsBack);
      verdicts.add(readsBack);
      for (const strategy of ['scan', 'read-once']) {
        expect(read(FastxParser, render(records, 'fasta+tags', { width }), { strategy }).records).toBe(
          `a=${sequence}`,
        );
      }
    }
    expect(verdicts.size).toBe(2);
  });
});
