import { describe, expect, it, vi } from 'vitest';
import { currentBackend } from '../../lib/backend/loader.js';
import { FastaParser, FastqParser, Motif, PairedParser, reverseComplement } from '../../lib/index.js';
import { describeBackends, describeLayers } from '../support/backends.js';
import { ModelRead } from './model.js';
import { failure, fastq, viewOf } from './support.js';

const withQuality = (quality, options) => viewOf(fastq('r', 'A'.repeat(quality.length), quality), options);

describeLayers('measures', () => {
  it('give a read of one score exactly that score', () => {
    const scores = Array.from({ length: 94 }, (_, score) => score);
    for (const length of [1, 7, 151]) {
      const reads = scores.map((score) =>
        fastq('r', 'A'.repeat(length), String.fromCharCode(33 + score).repeat(length)),
      );
      expect(
        Array.from(new FastqParser(Buffer.from(reads.join(''))).views(), (view) => view.meanQuality()),
      ).toEqual(scores);
    }
    expect(withQuality('('.repeat(300_001)).meanQuality()).toBe(7);
    expect(withQuality('5'.repeat(100)).expectedErrors()).toBe(1);
    expect([withQuality('').meanQuality(), withQuality('').expectedErrors()]).toEqual([0, 0]);
  });

  it('take a read that is longer than any block or pass', () => {
    const sequence = `${'GC'.repeat(70_000)}TTAGGNCAT`;
    const quality = '#5I~'.repeat(40_000).slice(0, sequence.length);
    const view = viewOf(fastq('r', sequence, quality)).trim(3);
    const model = new ModelRead({ sequence, quality }).trim(3);
    expect(view.expectedErrors() / model.expectedErrors()).toBeCloseTo(1, 10);
    expect([view.count('GC'), view.find('ttagg'), view.find(new Motif('NCATTT', { minOverlap: 4 }))]).toEqual(
      [140_000, 139_997, 140_002],
    );
    expect(view.kmers(20).length).toBe(140_002 - 19);
    expect(view.reverseComplement().sequence).toBe(`ATGNCCTAA${'GC'.repeat(70_000).slice(0, -3)}`);
  });
});

describeBackends('editing and measuring', () => {
  it.each([
    [2],
    [-3],
    [1, -1],
    [4, 2],
    [-99, 99],
    [1.9, -1.9],
    [-0.5],
    [0, Infinity],
    [-Infinity, 2 ** 40],
    [2, undefined],
  ])('trims %d to %d as slice does', (start, end) => {
    const { sequence, quality } = viewOf(fastq('r', 'ACGTNR', '123456')).trim(start, end);
    expect([sequence, quality]).toEqual(['ACGTNR'.slice(start, end), '123456'.slice(start, end)]);
  });

  it('follows the quality encoding', () => {
    expect(withQuality('hhh', { qualityEncoding: 'illumina-1.3' }).meanQuality()).toBe(40);
    expect(withQuality('hhhBB', { qualityEncoding: 'illumina-1.5' }).trimQuality(3).quality).toBe('hhh');
    const solexa = withQuality('@;', { qualityEncoding: 'solexa' });
    expect(solexa.expectedErrors()).toBeCloseTo(0.5 + 1 / (1 + 10 ** -0.5), 14);
  });

  it.each(['expectedErrors', 'meanQuality', 'trimQuality'])(
    '%s fails where phredScores does, and on FASTA',
    (name) => {
      const good = fastq('good', 'ACGT', 'hhhh').repeat(9);
      for (const bad of ['@bad\nACGTAC\n+\nhh5hhh\n', '@bad\nAC\nGT\nAC\n+\nhh\n5h\nhh\n']) {
        for (const edit of [
          (view) => view,
          (view) => view.trim(1),
          (view) => view.trim(0, -1).reverseComplement().trim(1),
        ]) {
          const parser = new FastqParser(Buffer.from(good + bad + good), { qualityEncoding: 'illumina-1.3' });
          for (let index = 0; index < 9; index++) edit(parser.nextView())[name](20);
          const view = parser.nextView();
          const { message, line } = failure(() => view.phredScores());
          expect(failure(() => edit(view)[name](20))).toMatchObject({
            name: 'ParseError',
            code: 'INVALID_QUALITY',
            message,
            line,
          });
          expect(() => view.trim(view.quality.indexOf('5') + 1)[name](20)).not.toThrow();
        }
      }
      expect(failure(() => new FastaParser(Buffer.from('>a\n')).nextView()[name](20)).code).toBe(
        'MISSING_QUALITY',
      );
    },
  );

  it.each([
    [TypeError, 'trim'],
    [TypeError, 'trim', '1'],
    [TypeError, 'trim', 1, null],
    [RangeError, 'trim', 1, Number.NaN],
    [TypeError, 'trimQuality'],
    [RangeError, 'trimQuality', -1],
    [RangeError, 'trimQuality', 20, 1.5],
    [TypeError, 'rename', 7],
    [TypeError, 'rename', 'a', null],
    ...[['a b'], ['a\tb'], ['a\n'], ['a', 'b\r'], ['a', ' b'], [''], ['', 'b'], ['\ud800']].map((name) => [
      RangeError,
      'rename',
      ...name,
    ]),
    [TypeError, 'count'],
    [RangeError, 'count', 'é'],
    [TypeError, 'find'],
    [TypeError, 'find', /A/],
    [TypeError, 'kmers', '3'],
    [RangeError, 'kmers', 0],
    [RangeError, 'kmers', 33],
    [TypeError, 'kmers', 3, true],
    [TypeError, 'kmers', 3, { canonical: 1 }],
  ])('throws %o for %s(%j, %j), and changes nothing', (Kind, name, ...parameters) => {
    const view = viewOf(fastq('r one', 'ACGT', '#II#'));
    const before = view.toRecord();
    expect(() => view[name](...parameters)).toThrow(Kind);
    expect(view.toRecord()).toEqual(before);
  });

  it('refuses a stale view', () => {
    const [view] = new FastqParser(Buffer.from(fastq('r', 'ACGT'))).views();
    const calls = {
      trim: 1,
      trimQuality: 1,
      reverseComplement: 0,
      rename: 'a',
      expectedErrors: 0,
      meanQuality: 0,
      count: 'A',
      find: 'A',
      kmers: 1,
    };
    for (const [name, value] of Object.entries(calls))
      expect(failure(() => view[name](value)).code).toBe('STALE_VIEW');
  });

  it('keeps a description in Windows-1252, and its gap', () => {
    const view = new FastaParser(Buffer.from('> caf\xe9\tth\xe9\nAC\n', 'latin1')).nextView().rename('né');
    expect([view.id, view.description, Buffer.from(view.headerBytes).toString()]).toEqual([
      'né',
      'thé',
      'né\tthé',
    ]);
  });

  it('finds empty text at 0, and lets only N match a letter that is no base', () => {
    const view = viewOf(fastq('r', 'ACNRu'));
    const motifs = ['CAA', 'CNR', 'CNNT'].map((bases) => new Motif(bases));
    expect(['', 'nrU', 'T', ...motifs].map((sought) => view.find(sought))).toEqual([0, 2, -1, -1, -1, 1]);
  });

  it('keeps every list of k-mers of a read until the reader advances', () => {
    const view = viewOf(fastq('r', 'TTGCANCA'));
    const lists = [1, 2, 3, 4, 5, 6].map((k) => view.kmers(k, { canonical: k === 3 }));
    expect(lists.slice(2).map((list) => [...list])).toEqual([
      [0b010000, 0b100100, 0b100100],
      [0b11111001, 0b11100100],
      [0b1111100100],
      [],
    ]);
    expect([...lists[0]]).toEqual([3, 3, 2, 1, 0, 1, 0]);
    expect(viewOf(fastq('r', 'T'.repeat(32))).kmers(32)).toEqual(BigUint64Array.of(2n ** 64n - 1n));
  });

  it('leaves the records and batches that follow an edited view alone', () => {
    const parser = new FastqParser(Buffer.from(fastq('a x', 'AACC', '1234').repeat(40)));
    for (let index = 0; index < 10; index++) parser.nextView().trim(1).reverseComplement().rename('b');
    expect(new Set([...parser].map((record) => Object.values(record).join()))).toEqual(
      new Set(['a x,a,x,AACC,1234']),
    );
  });

  it('asks a kernel once for many reads, and for a rare question only about its read', () => {
    const asked = vi.spyOn(currentBackend().kernels, 'countLetters');
    const reads = Buffer.from(fastq('r', 'ACGTACGT').repeat(5000));
    for (const view of new FastqParser(reads).views()) view.trim(1).count('GC');
    const calls = asked.mock.calls.splice(0).length;
    let index = 0;
    for (const view of new FastqParser(reads).views()) if (index++ % 50 === 0) view.count('GC');
    const rows = asked.mock.calls.map((call) => call[4]);
    asked.mockRestore();
    expect(calls).toBeLessThan(100);
    expect(rows).toEqual(Array(100).fill(1));
  });
});

describeLayers('stale MM and ML tags', () => {
  const TAGGED = fastq('t\tMM:Z:C+m,0;\tML:B:C,200', 'ACGT', 'III#');
  const PLAIN = fastq('p XMM:Z:1 MM:i:2 M1:Z:', 'ACGT', 'III#');

  function warningsOf(text, edit) {
    const warnings = [];
    const parser = new FastqParser(Buffer.from(text), { onWarning: (warning) => warnings.push(warning) });
    for (const view of parser.views()) edit(view);
    return warnings;
  }

  it('are reported once, at the first read that an edit changes', () => {
    for (const edit of [
      (view) => view.trim(1),
      (view) => view.trimQuality(20),
      (view) => view.rename('n').reverseComplement(),
    ]) {
      expect(warningsOf(PLAIN.repeat(7) + TAGGED.repeat(3), edit)).toMatchObject([
        { code: 'STALE_TAGS', message: expect.stringContaining('record 8 (t)') },
      ]);
    }
    expect(warningsOf(fastq(`${'t'.repeat(70)} Ml:B:`, 'AC'), (view) => view.trim(1))).toHaveLength(1);
    expect(warningsOf(PLAIN, (view) => view.rename('n', 'MM:Z:C+m;').trim(1))).toHaveLength(1);
  });

  it('are not reported where they still hold, or were dropped', () => {
    expect(warningsOf(TAGGED, (view) => view.trim(0).trimQuality(1).rename('n').count('C'))).toEqual([]);
    expect(warningsOf(TAGGED, (view) => view.rename('n', '').trim(1))).toEqual([]);
  });

  it('are reported once for both mates', () => {
    const codes = [];
    const pairs = new PairedParser(Buffer.from(TAGGED + TAGGED.replace('ACGT', 'TTTT')), {
      onWarning: ({ code }) => codes.push(code),
    });
    for (const { first, second } of pairs.views()) for (const mate of [first, second]) mate.trim(1);
    expect(codes).toEqual(['STALE_TAGS']);
  });
});

describe('Motif', () => {
  it.each([
    [TypeError, 7],
    [RangeError, ''],
    [RangeError, 'AC GT'],
    [RangeError, 'ACX'],
    [TypeError, 'AC', null],
    [TypeError, 'AC', { errorRate: '0.1' }],
    [RangeError, 'AC', { errorRate: 2 }],
    [RangeError, 'AC', { errorRate: Number.NaN }],
    [RangeError, 'AC', { minOverlap: 0 }],
    [RangeError, 'AC', { minOverlap: 3 }],
  ])('throws %o for %j with %j', (Kind, ...parameters) => {
    expect(() => new Motif(...parameters)).toThrow(Kind);
  });
});

describe('the function reverseComplement', () => {
  it('gives a string for a string, and new bytes for bytes', () => {
    expect(reverseComplement('ACGTUrykmBVDHswn-*é')).toBe('é*-nwsDHBVkmryAACGT');
    expect(reverseComplement('aŁ🧬C')).toBe('G🧬Łt');
    const bytes = Buffer.from('AAcg');
    expect([Buffer.from(reverseComplement(bytes)).toString(), bytes.toString()]).toEqual(['cgTT', 'AAcg']);
    expect(() => reverseComplement([65])).toThrow(TypeError);
  });
});
