import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BufferedReader, FileReader, MemoryReader } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { cutStream, shortReader, temporaryFolder } from '../support/inputs.js';

const folder = temporaryFolder();

/** The contract, as three positions in the whole content. */
class Model {
  front = 0;
  start = 0;
  end = 0;
  ended = false;

  constructor(content, size, most) {
    Object.assign(this, { content, size, most });
    this.compactAndFill();
  }

  available = () => this.end - this.start;
  capacity = () => this.size;
  isEof = () => this.ended;
  streamPosition = () => this.start;
  bufferPosition = () => this.start - this.front;
  view = () => this.content.slice(this.start, this.end);
  peek = (count) => this.view().slice(0, count);
  toString = () => Buffer.from(this.view()).toString();

  require(condition) {
    if (!condition) throw new RangeError();
  }
  at(index) {
    this.require(index < this.available());
    return this.view()[index];
  }
  slice(start, end) {
    this.require(start <= end && end <= this.available());
    return this.view().slice(start, end);
  }
  consume(count) {
    const taken = Math.min(count, this.available());
    this.start += taken;
    return taken;
  }
  unconsume(count) {
    this.require(count <= this.bufferPosition());
    this.start -= count;
  }
  compactAndFill() {
    this.front = this.start;
    const room = this.size - (this.end - this.start);
    const count = Math.min(room, this.most, this.content.length - this.end);
    this.ended ||= room > 0 && count === 0;
    this.end += count;
    return count;
  }
  resizeBuffer(additional, max) {
    this.require(max >= this.size);
    this.size = Math.min(this.size + additional, max);
  }
  growBuffer(additional, max) {
    this.resizeBuffer(additional, max);
    this.front = this.start;
  }
}

const QUERIES = ['available', 'capacity', 'isEof', 'streamPosition', 'bufferPosition', 'view', 'toString'];
const ACTIONS = [
  'peek',
  'at',
  'slice',
  'consume',
  'consume',
  'unconsume',
  'compactAndFill',
  'resizeBuffer',
  'growBuffer',
];

function attempt(subject, name, parameters) {
  try {
    return subject[name](...parameters);
  } catch (error) {
    return error.name;
  }
}

describeBackends('BufferedReader', () => {
  test('does what a naive model does', () => {
    const content = fc.uint8Array({ max: 127, maxLength: 150, size: 'max' });
    const calls = fc.array(fc.tuple(fc.constantFrom(...ACTIONS), fc.nat(20), fc.nat(60)), {
      maxLength: 60,
      size: 'max',
    });
    const size = fc.integer({ min: 1, max: 40 });
    const property = fc.property(content, size, size, calls, (bytes, capacity, most, steps) => {
      const model = new Model(bytes, capacity, most);
      const reader = new BufferedReader(shortReader(bytes, most), { capacity });
      for (const [name, ...parameters] of steps) {
        expect(attempt(reader, name, parameters)).toEqual(attempt(model, name, parameters));
        expect(QUERIES.map((query) => reader[query]())).toEqual(QUERIES.map((query) => model[query]()));
        expect(reader.length).toBe(model.available());
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('gives bytes as they are stored', () => {
    const stored = Uint8Array.of(0x1f, 0x8b, 0xef, 0xbb, 0xbf, 13, 65);
    const reader = new BufferedReader(folder.write('raw', stored));
    expect([reader.view(), reader.capacity()]).toEqual([stored, 262144]);
    expect(reader.source).toBeInstanceOf(FileReader);
    reader.close();
    expect(() => reader.compactAndFill()).toThrow(/closed/);
  });

  test('refuses misuse', () => {
    const reader = new BufferedReader(new MemoryReader('abc'));
    for (const name of ['peek', 'at', 'slice', 'consume', 'unconsume', 'growBuffer']) {
      for (const value of [-1, 0.5, Number.NaN]) expect(() => reader[name](value, 1e6)).toThrow(RangeError);
    }
    expect(() => new BufferedReader(cutStream('abc', 1))).toThrow(TypeError);
    expect(() => new BufferedReader({ readInto: (target) => target.length + 1 })).toThrow(RangeError);
  });
});
