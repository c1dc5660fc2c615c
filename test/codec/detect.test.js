import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { detectCompression, MAGIC_LENGTH } from '../../lib/codec/detect.js';
import { bgzf, skippableFrame, zstdFrame } from './support.js';

const content = Buffer.from('>a\nACGT\n');

test.each([
  ['gzip', gzipSync(content), 'gzip'],
  ['bgzf', bgzf(content), 'gzip'],
  ['zstd', zstdFrame([content]), 'zstd'],
  ['zstd', skippableFrame(content), 'zstd'],
  ['bzip2', Buffer.from('425a6839314159265359', 'hex'), 'bzip2'],
  ['bzip2', Buffer.from('425a6839177245385090', 'hex'), 'bzip2'],
  ['xz', Buffer.from('fd377a585a000004', 'hex'), 'xz'],
])('%s is told from its first bytes, also when cut among them', (format, bytes, whenCut) => {
  expect(detectCompression(bytes.subarray(0, MAGIC_LENGTH))).toBe(format);
  for (let cut = 2; cut < MAGIC_LENGTH; cut++)
    expect(detectCompression(bytes.subarray(0, cut))).toBe(whenCut);
});

test.each(['', '(', 'P', '@read\n', 'BZh9\t10\t20\tname\n', 'PK\t1\n', 'P*M\t1\n'])('%j is plain', (text) => {
  expect(detectCompression(Buffer.from(text))).toBeUndefined();
});

test('zip is refused with the pipe to use', () => {
  expect(() => detectCompression(Buffer.from('504b03041400', 'hex'))).toThrow(
    expect.objectContaining({
      code: 'UNSUPPORTED_COMPRESSION',
      message: expect.stringMatching('with zip,.*unzip -p FILE'),
    }),
  );
});
