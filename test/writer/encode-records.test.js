import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import {
  encodeRecords,
  FastaWriter,
  FastqParser,
  FastxppWriter,
  generateSyntheticFastqBuffer,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { cutStream, temporaryFolder } from '../support/inputs.js';
import { read, written } from './support.js';

const { path, write } = temporaryFolder();
const reads = generateSyntheticFastqBuffer({ numReads: 3000, minLength: 0, maxLength: 200 });
const records = () => [...new FastqParser(reads)];

describeBackends('encodeRecords', () => {
  it('gives what the writers do, in chunks that stay as they are', async () => {
    const encoded = async (...parameters) => (await buffer(encodeRecords(...parameters))).toString();
    const streamed = new FastqParser(cutStream(reads, 1, 5000)).views();
    expect(await encoded(streamed, { format: 'fastq' })).toBe(reads.toString());
    expect(await encoded(records(), { format: 'fasta', lineWidth: 7 })).toBe(
      written(FastaWriter, records(), { lineWidth: 7 }).toString(),
    );
    expect(await encoded(new FastqParser(reads), { format: 'fastxpp' })).toBe(
      written(FastxppWriter, records()).toString(),
    );
    expect(await encoded([], { format: 'fastq' })).toBe('');
  });

  it('is a stage of a pipeline, and compresses', async () => {
    await pipeline(
      createReadStream(write('in.fq', reads)),
      (bytes) => encodeRecords(new FastqParser(bytes).views(), { format: 'fastq', compression: 'gzip' }),
      createWriteStream(path('out.gz')),
    );
    expect(gunzipSync(readFileSync(path('out.gz'))).equals(reads)).toBe(true);
  });

  it('waits for a slow stream, and ends its source when that fails', async () => {
    let taken = 0;
    let hasEnded = false;
    function* endless() {
      try {
        for (; ; taken++) yield read('a', 'A'.repeat(996));
      } finally {
        hasEnded = true;
      }
    }
    const slow = new Writable({
      write: (_chunk, _encoding, done) => setTimeout(done, 50, new Error('gone')),
    });
    await expect(pipeline(encodeRecords(endless(), { format: 'fasta' }), slow)).rejects.toThrow('gone');
    expect(taken).toBeLessThan(500);
    expect(hasEnded).toBe(true);
  });

  it('encodes a huge record only as far as it is taken', async () => {
    const sequence = Buffer.alloc(5e6, 'A');
    const chunks = encodeRecords([{ id: 'chr', sequence }], { format: 'fasta' });
    await chunks.next();
    sequence.fill('C', 1e6);
    expect((await buffer(chunks)).toString().replace(/[^C]+/g, '').length).toBe(4e6);
  });

  it('fails on a refused record, and leaves compressed output unfinished', async () => {
    const chunks = [];
    const many = [...Array(10).fill(records()).flat(), read('a b', '', '')];
    const collect = async () => {
      for await (const chunk of encodeRecords(many, { format: 'fastq', compression: 'gzip', threads: 1 }))
        chunks.push(chunk);
    };
    await expect(collect()).rejects.toThrow('record 30001');
    expect(chunks.length).toBeGreaterThan(0);
    expect(() => gunzipSync(Buffer.concat(chunks))).toThrow('unexpected end');
  });

  it('checks its arguments at once', () => {
    expect(() => encodeRecords([], {})).toThrow('format must be one of');
    expect(() => encodeRecords(undefined, { format: 'fasta' })).toThrow(TypeError);
  });
});
