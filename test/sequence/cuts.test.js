import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { FastaParser, FastqParser, FastxppParser } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { compress } from '../support/compress.js';
import { outcome } from '../support/inputs.js';
import { makeReads, render, withoutQuality } from '../support/sequences.js';

const reads = makeReads(4);
const proteins = reads.map(withoutQuality);

function* cutsOf(Parser, bytes) {
  for (let end = 1; end < bytes.length; end++) {
    yield { end, ...outcome(() => new Parser(bytes.subarray(0, end), { onWarning() {} })) };
  }
}

describeBackends('a file cut at every byte', () => {
  test.each([
    ['fastq', FastqParser, {}],
    ['fastq', FastqParser, { ending: '\r\n', repeatsTitle: true }],
    ['fastq', FastqParser, { width: 25 }],
    ['fastq+tags', FastxppParser, {}],
    ['fasta+tags', FastxppParser, { width: 25 }],
  ])('%s %#: whole records, and an error unless the cut is between two', (format, Parser, style) => {
    const whole = format.startsWith('fastq') ? reads : proteins;
    for (const { end, records, error } of cutsOf(Parser, render(reads, format, style))) {
      expect(records).toEqual(whole.slice(0, records.length));
      const missing = render(reads.slice(0, records.length), format, style).length - end;
      expect(error?.name).toBe(
        missing >= 0 && missing <= (style.ending?.length ?? 1) ? undefined : 'ParseError',
      );
    }
  });

  test("plain FASTA: only the last record can be short, which the format can't tell", () => {
    for (const { records, error } of cutsOf(FastaParser, render(reads, 'fasta', { width: 25 }))) {
      const last = records.pop();
      expect({ records, error }).toEqual({ records: proteins.slice(0, records.length) });
      expect(proteins[records.length].sequence.startsWith(last.sequence)).toBe(true);
    }
  });

  test.each(['gzip', 'bgzf', 'zstd'])('%s: whole records, even of FASTA, then an error', (codec) => {
    for (const [format, Parser, whole] of [
      ['fastq', FastqParser, reads],
      ['fasta', FastaParser, proteins],
    ]) {
      const plain = render(reads, format, { width: 25 });
      const bytes = codec === 'gzip' ? gzipSync(plain) : compress(plain, codec);
      for (const { end, records, error } of cutsOf(Parser, bytes)) {
        const lacksOnlyEndBlock = codec === 'bgzf' && end === bytes.length - 28;
        expect(records).toEqual(lacksOnlyEndBlock ? whole : whole.slice(0, records.length));
        expect(error?.name).toBe(lacksOnlyEndBlock ? undefined : 'ParseError');
      }
    }
  });
});
