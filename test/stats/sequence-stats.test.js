import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sequenceStats } from '../../lib/index.js';
import { tallyInput } from '../../lib/stats/count.js';
import { figuresOf } from '../../lib/stats/figures.js';
import { seqlane } from '../cli/support.js';
import { describeBackends } from '../support/backends.js';
import { cutStream, HAS_SHARED, SHARED, seededRandom, temporaryFolder } from '../support/inputs.js';
import { sampleReads, toText } from './support.js';

const folder = temporaryFolder();
const readWith = (quality) => Buffer.from(`@a\n${'A'.repeat(quality.length)}\n+\n${quality}\n`);

async function warningsOf(input, options) {
  const warnings = [];
  await sequenceStats(input, {
    ...options,
    onWarning: ({ code, message }) => warnings.push(`${code} ${message}`),
  });
  return warnings;
}

describeBackends('sequenceStats', (backend) => {
  test('gives the figures of stats --json, from a file or a stream', async () => {
    const text = toText(sampleReads(300));
    const path = folder.write('reads.fq', text);
    const [figures] = JSON.parse(seqlane(['stats', '--json', path], { backend }).stdout).files;
    expect(await sequenceStats(path)).toStrictEqual(figures);
    expect(await sequenceStats(cutStream(gzipSync(text), 1, 999))).toStrictEqual({ ...figures, file: '-' });
  });

  test('rejects with the place of a fault', async () => {
    await expect(sequenceStats(readWith('I I'))).rejects.toMatchObject({ code: 'INVALID_QUALITY', line: 4 });
    await expect(sequenceStats(folder.path('absent'))).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('warns of what may be Phred+64, unless the encoding is given', async () => {
    expect(await warningsOf(readWith('@[j'))).toEqual([
      expect.stringMatching(/^MAY_BE_PHRED64 .*--quality-encoding/),
    ]);
    for (const quality of ['IIII', '@Z', '?h', 'hk', 'I~~~'])
      expect(await warningsOf(readWith(quality))).toEqual([]);
    for (const qualityEncoding of ['sanger', 'illumina-1.3']) {
      expect(await warningsOf(readWith('@[j'), { qualityEncoding })).toEqual([]);
    }
  });

  test.skipIf(!HAS_SHARED)('stats warns of stats-phred64.fq (needs ../shared)', () => {
    const stats = (...flags) =>
      seqlane(['stats', '--json', ...flags, join(SHARED, 'ordinary/stats-phred64.fq')], { backend });
    expect(stats()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/warning: .*--quality-encoding/),
    });
    const { stdout, stderr } = stats('--quality-encoding', 'illumina-1.3');
    expect([JSON.parse(stdout).files[0]['Q30(%)'], stderr]).toEqual([50, '']);
  });
});

test('N50_num is the fewest records that hold half of the letters', () => {
  const random = seededRandom(5);
  for (let round = 0; round < 100; round++) {
    const lengths = Array.from({ length: random(9) }, () => random(6)).sort((one, other) => other - one);
    let fewest = 0;
    for (let left = lengths.reduce((sum, length) => sum + length, 0) / 2; left > 0; )
      left -= lengths[fewest++];
    const text = lengths.map((length) => `>a\n${'A'.repeat(length)}\n`).join('');
    expect(figuresOf('-', tallyInput(Buffer.from(text)), true).N50_num, text).toBe(fewest);
  }
});
