import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineIterator, MemoryReader } from '../../lib/index.js';
import { describeBackends, describeLayers } from '../support/backends.js';
import { asyncOutcome, cutStream, outcome, shortReader } from '../support/inputs.js';

const text = (bytes) => (bytes instanceof Uint8Array ? Buffer.from(bytes).toString() : bytes);
const linesOf = (content, options) => new LineIterator(new MemoryReader(content), options);

function attempt(action) {
  try {
    return text(action());
  } catch (error) {
    return { code: error.code };
  }
}

/** The contract over a string. Where it depends on how much is buffered, it is told. */
class Model {
  position = 0;
  lineNumber = 0;
  linePosition = 0;

  constructor(content) {
    this.content = content;
  }

  hasMore = () => this.position < this.content.length;
  peek = (count, buffered) => this.content.substr(this.position, Math.min(count, buffered.available));

  nextLine() {
    if (!this.hasMore()) return null;
    const [whole, line] = /(.*?)\r?(?:\n|$)/sy.exec(this.content.slice(this.position));
    this.lineNumber = this.content.slice(0, this.position).split('\n').length;
    this.linePosition = this.position;
    this.position += whole.length;
    return line;
  }
  readExact(count) {
    if (this.position + count > this.content.length) return { code: 'EOF' };
    this.position += count;
    return this.content.slice(this.position - count, this.position);
  }
  wholeLine(buffered) {
    const isWhole =
      this.peek(Number.POSITIVE_INFINITY, buffered).includes('\n') || (buffered.isEof && this.hasMore());
    return isWhole ? this.nextLine() : { code: 'INCOMPLETE_LINE' };
  }
  nextCompleteLine(_, buffered) {
    return this.hasMore() ? this.wholeLine(buffered) : { code: 'EOF' };
  }
  consumeLineScalar(_, buffered) {
    return buffered.available > 0 && this.content[this.position] !== '+'
      ? { code: 'OTHER' }
      : this.wholeLine(buffered);
  }
}

describeLayers('LineIterator', () => {
  test('does what a naive model does', () => {
    const piece = fc.constantFrom('\n', '\n', '\r\n', '+', 'a', 'bc', 'x'.repeat(70));
    const content = fc.string({ unit: piece, maxLength: 40, size: 'max' });
    const names = [
      'nextLine',
      'nextLine',
      'hasMore',
      'peek',
      'readExact',
      'nextCompleteLine',
      'consumeLineScalar',
    ];
    const calls = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(9)), { maxLength: 50, size: 'max' });
    const size = fc.integer({ min: 1, max: 300 });
    const property = fc.property(content, size, size, calls, (string, capacity, most, steps) => {
      const model = new Model(string);
      const lines = new LineIterator(shortReader(string, most), { capacity, growthEnabled: true });
      for (const [name, count] of steps) {
        const actual = attempt(() => lines[name](count));
        // What the call had to work with: what it left, and what it consumed.
        const available = lines.buffer.available() + lines.streamPosition() - model.position;
        expect(actual).toEqual(model[name](count, { available, isEof: lines.buffer.isEof() }));
        const positions = [lines.streamPosition(), lines.getLineNumber(), lines.getFilePosition()];
        expect(positions).toEqual([model.position, model.lineNumber, model.linePosition]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describeBackends('LineIterator', () => {
  test.each(['\n', '\r\n', '\r'])('reads lines that end in %j from any input', async (ending) => {
    const records = ['', 'é😀', '', '', 'last'];
    const content = records.join(ending);
    const inputs = [
      Buffer.from(content + ending),
      gzipSync(`\ufeff${content}`),
      Buffer.from(`\ufeff${content}`, 'utf16le'),
    ];
    for (const bytes of inputs) {
      for (let most = 1; most < 12; most++) {
        expect(Array.from(new LineIterator(shortReader(bytes, most), { capacity: 8 }), text)).toEqual(
          records,
        );
        expect(await asyncOutcome(() => new LineIterator(cutStream(bytes, most, most)).strings())).toEqual({
          records,
        });
      }
    }
  });

  test('keeps a CR that is inside a line of an LF file', () => {
    expect([...linesOf('a\nb\rc\n').strings()]).toEqual(['a', 'b\rc']);
  });

  test('counts a byte-order mark in positions', () => {
    const lines = linesOf('\ufeffab\ncd\n');
    lines.nextLine();
    expect([lines.getFilePosition(), lines.streamPosition(), lines.bufferPosition()]).toEqual([3, 6, 3]);
  });

  test.each([
    [{ capacity: 4 }, 'growthEnabled'],
    [{ capacity: 4, growthEnabled: true, maxCapacity: 6 }, 'maxCapacity'],
  ])('a line that does not fit names the option, with %j', (options, option) => {
    const error = {
      name: 'LineIteratorError',
      code: 'BUFFER_TOO_SMALL',
      message: expect.stringContaining(option),
    };
    expect(outcome(() => linesOf('abc\nlonger line\n', options).strings())).toMatchObject({
      records: ['abc'],
      error,
    });
    expect(attempt(() => linesOf('abcdefghij', options).readExact(7))).toEqual({ code: 'BUFFER_TOO_SMALL' });
  });

  test('follows moves of its buffer', () => {
    const lines = linesOf('ab\ncd\nef\ngh\n');
    lines.nextLine();
    lines.buffer.consume(4);
    expect(text(lines.nextLine())).toBe('f');
    lines.buffer.unconsume(6);
    lines.buffer.growBuffer(10, 1e6);
    expect([...lines.strings()]).toEqual(['cd', 'ef', 'gh']);
  });

  test('a stream that has given nothing yet has an empty buffer', () => {
    const lines = new LineIterator(cutStream('a\n', 1));
    expect(attempt(() => lines.nextCompleteLine())).toEqual({ code: 'EMPTY_BUFFER' });
    expect(() => lines.nextLine()).toThrow(/for await/);
  });

  test('a cut stream is an error after its whole lines', () => {
    const { records, error } = outcome(() => new LineIterator(gzipSync('a\nb\nc').subarray(0, -4)).strings());
    expect({ records, error }).toMatchObject({
      records: ['a', 'b'],
      error: { code: 'TRUNCATED', line: 3, offset: 4 },
    });
  });
});
