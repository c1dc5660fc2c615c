import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { FEED_SIZE, Status } from '../../lib/codec/transcoder.js';
import { bgzfBlock, nativeCodecs as codecs } from './support.js';

describe.skipIf(!codecs)("the addon's codecs", () => {
  const bytes = Buffer.alloc(FEED_SIZE + 1);
  const open = () => codecs.open('decode-gzip', 2);

  test.each([[], ['lzma', 1], [1, 1], ['decode-gzip', -1], ['decode-gzip', 1e9]].map((row) => [row]))(
    'refuse to open %j',
    (parameters) => {
      expect(() => codecs.open(...parameters)).toThrow(/argument \d must be/);
    },
  );

  test.each(['wantsInput', 'feed', 'finish', 'drain', 'faultOffset', 'faultBytes', 'noticeOffset'])(
    '%s takes only an open handle',
    (name) => {
      const closed = open();
      codecs.close(closed);
      codecs.close(closed);
      for (const handle of [
        undefined,
        null,
        1,
        {},
        bytes,
        Object.create(open()),
        new Proxy(open(), {}),
        closed,
      ]) {
        expect(() => codecs[name](handle, bytes, 0, 1)).toThrow(TypeError);
      }
    },
  );

  test.each(['feed', 'drain'])('%s checks its range', (name) => {
    const transferred = new Uint8Array(8);
    structuredClone(transferred, { transfer: [transferred.buffer] });
    const ranges = [
      [],
      ['text', 0, 1],
      [new Int32Array(4), 0, 1],
      [bytes, -1, 1],
      [bytes, 2, 1],
      [bytes, 0.5, 1],
      [bytes, 0, bytes.length + 1],
      [transferred, 0, 8],
    ];
    for (const range of ranges) expect(() => codecs[name](open(), ...range)).toThrow(/argument \d must be/);
  });

  test('take no more input than they have room for, and none after the end', () => {
    const handle = open();
    expect(() => codecs.feed(handle, bytes, 0, bytes.length)).toThrow(RangeError);
    codecs.feed(handle, bytes, 0, FEED_SIZE);
    expect(() => codecs.feed(handle, bytes, 0, 1)).toThrow(RangeError);
    expect(codecs.drain(handle, bytes, 0, 1)).toBe(Status.starved);
    codecs.finish(handle);
    expect(() => codecs.feed(handle, bytes, 0, 1)).toThrow(RangeError);
    expect(() => codecs.drain(handle, bytes, 1, 1)).toThrow(RangeError);
    for (const _ of [1, 2]) expect(codecs.drain(handle, bytes, 0, 1)).toBe(Status.ended);
  });

  test('keep their own copy of the input', () => {
    const handle = open();
    const member = gzipSync('ACGT');
    codecs.feed(handle, member, 0, member.length);
    member.fill(0xff);
    expect(member.toString('latin1', 0, codecs.drain(handle, member, 0, member.length))).toBe('ACGT');
  });

  test.each([[['gzip', 1, 1]], [['bgzf', 1, 10]], [['zstd', 1, Number.NaN]], [['zstd', -1, 1]]])(
    'refuse to open the encoder %j',
    (parameters) => {
      expect(() => codecs.openEncoder(...parameters)).toThrow(/argument \d must be/);
    },
  );

  test('keep an encoder within its piece and its target, and apart from decoders', () => {
    const encoder = codecs.openEncoder('bgzf', 1, 6);
    expect(() => codecs.drain(encoder, bytes, 0, 1)).toThrow(TypeError);
    expect(() => codecs.seal(open())).toThrow(TypeError);
    codecs.append(encoder, bytes, 0, 0xff00);
    expect(() => codecs.append(encoder, bytes, 0, 1)).toThrow(RangeError);
    codecs.seal(encoder);
    expect(() => codecs.take(encoder, Buffer.alloc(10), true)).toThrow(RangeError);
    codecs.closeEncoder(encoder);
    expect(() => codecs.seal(encoder)).toThrow(TypeError);
  });

  test('inflateBlock writes only inside its target', () => {
    const block = bgzfBlock(Buffer.alloc(1000, 65));
    for (const size of [0, 1, 999, 1000, 1001]) {
      const target = Buffer.alloc(2000);
      expect(codecs.inflateBlock(block, target.subarray(0, size))).toBe(size === 1000);
      expect(target.indexOf(65, size)).toBe(-1);
    }
    for (const other of [Buffer.alloc(0), block.subarray(0, 20), bytes]) {
      expect(codecs.inflateBlock(other, Buffer.alloc(1000))).toBe(false);
    }
    expect(() => codecs.inflateBlock(block)).toThrow(TypeError);
  });
});
